package dataswitch.config.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.value.Secret;
import dataswitch.protocol.location.HandlerConfig;
import dataswitch.protocol.location.SessionHandler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Gives a vendor's handler its {@code handler-settings}, and reports what the handler refuses as errors. */
final class HandlerConfigReader {
    static final String KEY = "handler-settings";
    private static final long TIMEOUT_S = 10;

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
        // A vendor's code may throw anything, or never return.
        Throwable failure = CompletableFuture.runAsync(
                        () -> handler.configure(config), HandlerConfigReader::startThread)
                .orTimeout(TIMEOUT_S, TimeUnit.SECONDS)
                .handle((done, thrown) -> Optional.ofNullable(thrown))
                .join()
                .map(thrown -> requireNonNullElse(thrown.getCause(), thrown))
                .orElse(null);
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

    private static void startThread(Runnable work) {
        Thread thread = new Thread(work, "dataswitch-handler-settings");
        thread.setDaemon(true);
        thread.start();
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
