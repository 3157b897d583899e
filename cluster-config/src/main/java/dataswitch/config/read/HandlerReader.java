package dataswitch.config.read;

import static java.util.stream.Collectors.toMap;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.plugin.Plugins;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.NmeaHandler;
import dataswitch.protocol.location.SessionHandler;
import dataswitch.protocol.location.TrackingRecord;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a gateway's {@code handler}, which is built in or comes from the {@code plugins} folder. */
final class HandlerReader {
    private static final Map<String, LocationHandler> BUILT_IN = Stream.of(
                    new LipHandler(), new NmeaHandler(), new TrackingRecord())
            .collect(toMap(LocationHandler::name, Function.identity()));

    private final Map<String, Supplier<LocationHandler>> vendors;

    HandlerReader(Plugins plugins) {
        vendors = plugins.handlers();
    }

    static Set<String> builtInNames() {
        return BUILT_IN.keySet();
    }

    Optional<HandlerSettings> read(Section gateway, boolean isText) {
        Optional<Value> written = gateway.get("handler");
        Optional<String> name = written.flatMap(Value::text)
                .map(text -> vendors.containsKey(text) ? text : text.toLowerCase(Locale.ROOT));
        boolean builtIn = name.filter(BUILT_IN::containsKey).isPresent();
        String messageType = gateway.only(written.isPresent(), "message-type", "it needs a handler")
                .flatMap(it ->
                        it.parsed(HandlerReader::messageType, "Write the code that the vendor was given, such as 1."))
                .orElse("1");
        Duration timeLimit = gateway.only(
                        written.isPresent() && !builtIn, "handler-time", "it needs a vendor's handler")
                .flatMap(Value::duration)
                .orElse(Duration.ofSeconds(1));
        Optional<LocationHandler> instance = isText && name.equals(Optional.of("lip"))
                ? written.orElseThrow().fault("LIP is binary, but the gateway carries text", "Set format = raw.")
                : name.flatMap(known -> instance(written.orElseThrow(), known));
        // Nothing is known about the settings of a handler that was not found.
        boolean isMissing = written.isPresent() && instance.isEmpty();
        gateway.only(
                isMissing || instance.filter(SessionHandler.class::isInstance).isPresent(),
                HandlerConfigReader.KEY,
                "it needs a vendor's handler that has settings");
        return instance.map(handler -> new HandlerSettings(
                name.orElseThrow(),
                handler,
                messageType,
                builtIn ? Optional.empty() : Optional.of(timeLimit),
                handler instanceof SessionHandler session
                        ? new HandlerConfigReader(gateway, written.orElseThrow()).configure(session)
                        : Map.of()));
    }

    private Optional<LocationHandler> instance(Value written, String name) {
        if (BUILT_IN.containsKey(name)) return Optional.of(BUILT_IN.get(name));
        Supplier<LocationHandler> factory = vendors.get(name);
        if (factory != null) return written.parsed(text -> factory.get(), "Ask its vendor.");
        Set<String> names = new TreeSet<>(BUILT_IN.keySet());
        names.addAll(vendors.keySet());
        return written.fault(
                "there is no handler \"" + name + "\"",
                Spelling.suggest(name, names, "The handlers are")
                        + (vendors.isEmpty() ? " A vendor's needs plugins = FOLDER." : ""));
    }

    private static String messageType(String text) {
        if (!text.matches("[\\w.-]{1,16}")) throw new IllegalArgumentException("it is not up to 16 digits and letters");
        return text;
    }
}
