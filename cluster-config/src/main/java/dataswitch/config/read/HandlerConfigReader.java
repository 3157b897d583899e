package dataswitch.config.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.plugin.Plugins;
import dataswitch.config.value.Secret;
import dataswitch.protocol.location.HandlerConfig;
import dataswitch.protocol.location.SessionHandler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;

/** Gives a vendor's handler its {@code handler-settings}, and reports what the handler refuses as errors. */
final class HandlerConfigReader {
    static final String KEY = "handler-settings";

    private final Value handlerName;
    private final Section block;
    private final List<Value> entries;
    private final Map<String, List<Secret>> values = new HashMap<>();

    /** {@code handlerName} is the gateway's {@code handler}, where an error goes if it has no line of its own. */
    HandlerConfigReader(Section gateway, Value handlerName) {
        this.handlerName = handlerName;
        this.block = gateway.section(KEY);
        this.entries = block.without(List.of()).entries(); // Only the handler can say which keys are known.
        for (Value entry : entries) {
            values.put(
                    entry.key(),
                    entry.list().stream().flatMap(it -> it.secret().stream()).toList());
        }
    }

    /** Returns the settings as the handler got them. */
    Map<String, List<Secret>> configure(SessionHandler handler) {
        Map<String, List<String>> texts = new HashMap<>();
        values.forEach(
                (key, all) -> texts.put(key, all.stream().map(Secret::reveal).toList()));
        HandlerConfig config = new HandlerConfig(texts);
        Throwable failure = null;
        try {
            Plugins.withTimeout(Executors.callable(() -> handler.configure(config)));
        } catch (IllegalArgumentException e) {
            failure = requireNonNullElse(e.getCause(), e);
        }
        if (failure == null) {
            config.askedKeys().forEach(block::get);
            block.rejectUnknownKeys();
        } else if (failure instanceof HandlerConfig.Invalid invalid) {
            report(invalid);
        } else {
            // The exception's message may quote a secret.
            handlerName.fault(
                    "the handler failed to read its " + KEY + " ("
                            + failure.getClass().getName() + ")",
                    "Check them against its manual, or ask its vendor.");
        }
        return Map.copyOf(values);
    }

    private void report(HandlerConfig.Invalid invalid) {
        String key = String.valueOf(invalid.key());
        String problem = withoutSecrets(String.valueOf(invalid.getMessage()).replaceAll("\\p{Cntrl}", " "));
        block.get(key)
                .ifPresentOrElse(
                        value -> value.fault(key + " is not valid: " + problem, "See the handler's manual."),
                        () -> handlerName.fault(
                                KEY + " has no " + key + ": " + problem,
                                "Add it, as in " + KEY + " { " + key + " = ... }."));
    }

    private String withoutSecrets(String problem) {
        return entries.stream()
                .filter(Value::isSecret)
                .flatMap(entry -> requireNonNull(values.get(entry.key())).stream())
                .map(Secret::reveal)
                .filter(secret -> !secret.isEmpty())
                .reduce(problem, (text, secret) -> text.replace(secret, "(secret)"));
    }
}
