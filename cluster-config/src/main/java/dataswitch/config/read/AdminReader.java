package dataswitch.config.read;

import dataswitch.config.AdminSettings;
import dataswitch.config.Principal;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.config.tls.KeyStores;
import dataswitch.config.value.Listener;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads {@code admin}. */
final class AdminReader {
    private static final Endpoint DEFAULT_LISTEN = Endpoint.parse("127.0.0.1:8080", OptionalInt.empty());

    private AdminReader() {}

    static AdminSettings read(Section admin, List<String> applications, Path dataDir) {
        List<AdminSettings.Token> tokens = new ArrayList<>();
        for (Value entry : admin.section("tokens").entries()) {
            entry.section().flatMap(token -> token(entry, token, applications)).ifPresent(token -> {
                if (tokens.stream().anyMatch(other -> other.secret().equals(token.secret()))) {
                    entry.fault("another name has the same token as " + entry.key(), "Give each its own.");
                }
                tokens.add(token);
            });
        }
        boolean trustLoopback = admin.get("trust-loopback")
                .flatMap(it -> it.onOff()
                        .flatMap(on -> on || admin.has("tokens")
                                ? Optional.of(on)
                                : it.fault("with no tokens, nobody could use the API", "Add admin.tokens.")))
                .orElse(true);
        AdminSettings settings = new AdminSettings(
                listener(admin),
                admin.get("tls").flatMap(Value::section).flatMap(KeyStores::serverTls),
                List.copyOf(tokens),
                trustLoopback,
                MapReader.read(admin.section("map"), applications),
                admin.get("audit-log").flatMap(Value::file).orElse(dataDir.resolve("audit.log")));
        admin.rejectUnknownKeys();
        return settings;
    }

    private static Listener listener(Section admin) {
        Optional<Value> listen = admin.get("listen");
        Endpoint endpoint = listen.flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(DEFAULT_LISTEN.port())),
                        "Write \"host:port\", as in \"127.0.0.1:8080\"."))
                .orElse(DEFAULT_LISTEN);
        return new Listener(Service.TCP, endpoint, listen.map(Value::origin).orElse(admin.origin()));
    }

    private static Optional<AdminSettings.Token> token(Value entry, Section token, List<String> applications) {
        if (!entry.key().matches("[\\p{L}\\p{N} _.@-]{1,64}")) {
            entry.fault("a token's name has only letters, digits, spaces, _, ., @ and -", "Rename it.");
        }
        Optional<Secret> secret =
                token.require("token", "token = ${ADMIN_TOKEN}").flatMap(Value::token);
        Principal.Role role =
                token.get("role").flatMap(it -> it.choice(Principal.Role.class)).orElse(Principal.Role.VIEWER);
        if (role == Principal.Role.OPERATOR && !token.has("application")) {
            entry.fault("an operator acts for one application, and none is named", "Add application = NAME.");
        }
        Optional<String> application = token.only(role != Principal.Role.ADMIN, "application", "an admin sees them all")
                .flatMap(it -> application(it, applications));
        boolean bodies = token.get("bodies").flatMap(Value::onOff).orElse(role == Principal.Role.ADMIN);
        token.rejectUnknownKeys();
        return secret.map(
                it -> new AdminSettings.Token(it, new Principal(entry.key(), role, application.orElse(null), bodies)));
    }

    static Optional<String> application(Value written, List<String> applications) {
        return written.text()
                .flatMap(name -> applications.contains(name)
                        ? Optional.of(name)
                        : written.fault(
                                "there is no application \"" + name + "\"",
                                Spelling.suggest(name, applications, "The applications are")));
    }
}
