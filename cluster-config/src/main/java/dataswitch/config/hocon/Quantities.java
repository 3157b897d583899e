package dataswitch.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses times and sizes with units. Bad text throws {@link IllegalArgumentException} with a message for the user. */
public final class Quantities {
    private static final Pattern QUANTITY = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*(\\p{Alpha}*)");

    private Quantities() {}

    public static Duration duration(String text) {
        return read(text, Quantities::timeUnit, Config::getDuration);
    }

    static long bytes(String text) {
        return read(text, Quantities::sizeUnit, Config::getBytes);
    }

    private static <T> T read(String text, UnaryOperator<String> unit, BiFunction<Config, String, T> reader) {
        Matcher parts = QUANTITY.matcher(text);
        if (!parts.matches()) throw new IllegalArgumentException("it is not a number with a unit");
        String spelled = parts.group(1) + unit.apply(parts.group(2).toLowerCase(Locale.ROOT));
        try {
            return reader.apply(ConfigValueFactory.fromAnyRef(spelled).atKey("it"), "it");
        } catch (ConfigException e) {
            throw new IllegalArgumentException("the unit is unknown, or the number too large", e);
        }
    }

    private static String timeUnit(String unit) {
        return switch (unit) {
            case "" -> throw new IllegalArgumentException("it has no unit");
            case "sec", "secs" -> "s";
            case "min", "mins" -> "m";
            case "hr", "hrs" -> "h";
            default -> unit;
        };
    }

    private static String sizeUnit(String unit) {
        return switch (unit) {
            case "kb" -> "kB";
            case "mb", "gb" -> unit.toUpperCase(Locale.ROOT);
            case "kib", "mib", "gib" -> Character.toUpperCase(unit.charAt(0)) + "iB";
            default -> unit;
        };
    }
}
