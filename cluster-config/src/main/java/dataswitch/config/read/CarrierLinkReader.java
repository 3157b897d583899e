package dataswitch.config.read;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.config.transport.sbd.DirectIpSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Address;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the links for SMS, Iridium and e-mail. */
record CarrierLinkReader(String name, Section link) {
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+))(?::(\\d{1,5}))?");
    private static final List<SubscriberPattern> LOOPBACK =
            List.of(Service.TCP.pattern("127.0.0.0/8"), Service.TCP.pattern("::1"));
    private static final int DIRECT_IP_PORT = 10_800;

    Optional<LinkSettings> smpp() {
        Optional<RemoteServerSettings> centre = remote(
                link.require("connect", "connect = \"smsc.example:2775\""), 2775, RemoteServerSettings.Security.ON);
        Optional<String> systemId = link.require("system-id", "system-id = switch")
                .flatMap(it -> it.parsed(CarrierLinkReader::ascii, "Write what the provider gave you."));
        Optional<Secret> password = link.require("password", "password = ${SMSC_PASSWORD}")
                .flatMap(it -> secret(it, "[ -~]{0,64}", "it is not up to 64 characters of ASCII"));
        String systemType = link.get("system-type")
                .flatMap(it -> it.parsed(CarrierLinkReader::ascii, "Write what the provider gave you."))
                .orElse("");
        SmppSettings.Bind bind = choice("bind", SmppSettings.Bind.TRANSCEIVER);
        int window = link.get("window").flatMap(it -> it.integer(1, 1000)).orElse(10);
        SmppSettings.Times times = new SmppSettings.Times(
                link.get("min-gap").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ZERO),
                seconds("command-timeout", 30),
                seconds("probe-time", 30),
                seconds("reassembly-time", 600));
        SmppSettings.DefaultAlphabet alphabet = choice("default-alphabet", SmppSettings.DefaultAlphabet.GSM);
        SmppSettings.LongMessages longMessages = choice("long-messages", SmppSettings.LongMessages.UDH);
        String countryCode = countryCode();
        if (centre.isEmpty() || systemId.isEmpty() || password.isEmpty()) return Optional.empty();
        return Optional.of(new SmppSettings(
                name,
                centre.get(),
                new SmppSettings.Login(systemId.get(), password.get(), systemType),
                bind,
                window,
                times,
                alphabet,
                longMessages,
                countryCode));
    }

    Optional<LinkSettings> modem() {
        Optional<Secret> pin = link.get("pin").flatMap(it -> secret(it, "\\d{4,8}", "it is not 4 to 8 digits"));
        List<Secret> startup = LinkReader.startup(link);
        ModemSettings.Times times = new ModemSettings.Times(
                seconds("command-timeout", 10),
                seconds("send-timeout", 60),
                seconds("sweep-time", 30),
                seconds("reassembly-time", 600));
        String countryCode = countryCode();
        return LinkReader.serial(link, 115_200)
                .map(serial -> new ModemSettings(name, serial, pin, startup, times, countryCode));
    }

    Optional<LinkSettings> directIp() {
        Duration timeout = seconds("timeout", 30);
        return Optional.of(new DirectIpSettings(
                name,
                inbound(DIRECT_IP_PORT, timeout, false),
                remote(link.get("connect"), DIRECT_IP_PORT, RemoteServerSettings.Security.OFF),
                timeout));
    }

    Optional<LinkSettings> smtp() {
        Duration timeout = seconds("timeout", 60);
        Optional<String> domain = link.require("domain", "domain = \"switch.example\"")
                .flatMap(it -> it.parsed(CarrierLinkReader::domain, "Write what follows the @."));
        Map<String, Secret> users = new TreeMap<>();
        listening("users")
                .flatMap(Value::section)
                .map(Section::entries)
                .orElse(List.of())
                .forEach(user ->
                        secret(user, ".+", "it is empty").ifPresent(password -> users.put(user.key(), password)));
        Optional<CarrierListenerSettings> inbound = inbound(25, timeout, !users.isEmpty());
        Optional<ServerTls> startTls =
                listening("starttls").flatMap(Value::section).flatMap(KeyStores::serverTls);
        int maxMailBytes = listening("max-mail-size")
                .flatMap(it -> it.bytes(1024, 64 << 20))
                .orElse(4L << 20)
                .intValue();
        Optional<RemoteServerSettings> smartHost =
                remote(link.get("connect"), 25, RemoteServerSettings.Security.STARTTLS);
        Optional<SmtpSettings.Login> login = link.only(link.has("connect"), "user", "it needs connect")
                .flatMap(Value::text)
                .flatMap(user -> link.require("password", "password = ${MAIL_PASSWORD}")
                        .flatMap(Value::secret)
                        .map(password -> new SmtpSettings.Login(user, password)));
        return domain.map(it -> new SmtpSettings(
                name, it, inbound, Map.copyOf(users), startTls, maxMailBytes, smartHost, login, timeout));
    }

    /** Nothing in these protocols proves who is calling, so only a login or a list lets in more than this machine. */
    private Optional<CarrierListenerSettings> inbound(int usualPort, Duration timeout, boolean hasLogin) {
        Optional<Endpoint> listen = (link.has("connect")
                        ? link.get("listen")
                        : link.require("listen", "listen = \"0.0.0.0\", or a connect"))
                .flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(usualPort)), "Write \"host\" or \"host:port\"."));
        boolean exposed =
                listen.filter(endpoint -> !endpoint.host().isLoopback()).isPresent() && !hasLogin;
        List<SubscriberPattern> allowed = (exposed
                        ? link.require("allow", "allow = [\"192.0.2.0/24\"], for the servers that may connect")
                        : listening("allow"))
                .flatMap(it -> GatewayReader.patterns(it, Service.TCP))
                .orElse(hasLogin ? List.of(SubscriberPattern.ANY) : LOOPBACK);
        int connections =
                listening("max-connections").flatMap(it -> it.integer(1, 1000)).orElse(32);
        return listen.map(endpoint -> new CarrierListenerSettings(endpoint, allowed, connections, timeout));
    }

    private Optional<Value> listening(String key) {
        return link.only(link.has("listen"), key, "it needs listen");
    }

    private Optional<RemoteServerSettings> remote(
            Optional<Value> connect, int usualPort, RemoteServerSettings.Security most) {
        RemoteServerSettings.Security security = most == RemoteServerSettings.Security.OFF
                ? most
                : link.only(link.has("connect"), "tls", "it needs connect")
                        .flatMap(it -> most == RemoteServerSettings.Security.STARTTLS
                                        && it.text()
                                                .filter("starttls"::equalsIgnoreCase)
                                                .isPresent()
                                ? Optional.of(most)
                                : it.onOff()
                                        .map(on -> on
                                                ? RemoteServerSettings.Security.ON
                                                : RemoteServerSettings.Security.OFF))
                        .orElse(RemoteServerSettings.Security.OFF);
        Optional<Value> caFile = most == RemoteServerSettings.Security.OFF
                ? Optional.empty()
                : link.only(security != RemoteServerSettings.Security.OFF, "ca-file", "it needs tls");
        Optional<RemoteServerSettings> remote = connect.flatMap(it -> it.parsed(
                text -> {
                    Matcher parts = HOST_AND_PORT.matcher(text);
                    if (!parts.matches()) throw new IllegalArgumentException("it is not a host and a port");
                    int port = parts.group(3) == null ? usualPort : Integer.parseInt(parts.group(3));
                    if (port < 1 || port > Address.MAX_PORT) {
                        throw new IllegalArgumentException("there is no such port");
                    }
                    return new RemoteServerSettings(
                            requireNonNullElse(parts.group(1), parts.group(2)),
                            port,
                            security,
                            caFile.flatMap(Value::file));
                },
                "Write \"host:port\"."));
        try {
            if (remote.isPresent() && caFile.isPresent()) remote.get().tlsContext();
        } catch (IOException e) {
            caFile.orElseThrow().fault("ca-file cannot be read, or holds no certificate", "Name a PEM file.");
        }
        return remote;
    }

    private String countryCode() {
        return link.get("country-code")
                .flatMap(it -> it.parsed(
                        text -> {
                            if (!text.matches("(\\+|00)?[1-9]\\d{0,2}")) {
                                throw new IllegalArgumentException("it is not 1 to 3 digits");
                            }
                            return text.replaceFirst("^(\\+|00)", "");
                        },
                        "Write it like 27."))
                .orElse("");
    }

    private <E extends Enum<E>> E choice(String key, E otherwise) {
        return link.get(key)
                .flatMap(it -> it.choice(otherwise.getDeclaringClass()))
                .orElse(otherwise);
    }

    private Duration seconds(String key, int otherwise) {
        return link.get(key).flatMap(Value::duration).orElse(Duration.ofSeconds(otherwise));
    }

    private static Optional<Secret> secret(Value value, String form, String problem) {
        return value.secret()
                .flatMap(secret -> secret.reveal().matches(form)
                        ? Optional.of(secret)
                        : value.fault(value.key() + " is not valid: " + problem, "Correct it."));
    }

    private static String ascii(String text) {
        if (!text.matches("[ -~]{0,64}")) throw new IllegalArgumentException("it is not up to 64 characters of ASCII");
        return text;
    }

    private static String domain(String text) {
        Mailbox sample = Mailbox.parse("a@" + text);
        if (sample == null) throw new IllegalArgumentException("it is not a domain");
        return sample.domain();
    }
}
