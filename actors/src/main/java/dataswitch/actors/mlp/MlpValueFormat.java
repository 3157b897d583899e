package dataswitch.actors.mlp;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Position;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MLP's ways of writing numbers, times and coordinates. */
final class MlpValueFormat {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
    private static final Pattern OFFSET = Pattern.compile("([+-]?)(\\d\\d):?(\\d\\d)");
    private static final Pattern SPAN = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)");
    private static final String NUMBER = "\\d{1,3}(?:\\.\\d{1,20})?";
    private static final Pattern ANGLE =
            Pattern.compile("(-?" + NUMBER + ")(?:\\s+(" + NUMBER + "))?(?:\\s+(" + NUMBER + "))?\\s?([NSEW]?)");

    private MlpValueFormat() {}

    static double number(Xml element) {
        if (!element.text().matches("\\d{1,9}(\\.\\d{1,20})?")) throw badFormat(element, "a number");
        return Double.parseDouble(element.text());
    }

    static Instant time(Xml element) {
        Matcher offset =
                OFFSET.matcher(element.attribute("utc_off").orElse("0000").strip());
        if (!offset.matches()) throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_ATTRIBUTE_VALUE.because("utc_off");
        int seconds = 3600 * Integer.parseInt(offset.group(2)) + 60 * Integer.parseInt(offset.group(3));
        try {
            if (element.text().length() != 14) throw badFormat(element, "yyyyMMddHHmmss");
            return LocalDateTime.parse(element.text(), TIME)
                    .toInstant(ZoneOffset.ofTotalSeconds(offset.group(1).equals("-") ? -seconds : seconds));
        } catch (DateTimeException e) {
            throw badFormat(element, "yyyyMMddHHmmss");
        }
    }

    static Xml time(long timeMs) {
        return Xml.text("time", TIME.format(Instant.ofEpochMilli(timeMs).atOffset(ZoneOffset.UTC)))
                .with("utc_off", "+0000");
    }

    static Duration span(Xml element) {
        Matcher parts = SPAN.matcher(element.text());
        if (!parts.matches()) throw badFormat(element, "ddhhmmss");
        return Duration.ofDays(Long.parseLong(parts.group(1)))
                .plusHours(Long.parseLong(parts.group(2)))
                .plusMinutes(Long.parseLong(parts.group(3)))
                .plusSeconds(Long.parseLong(parts.group(4)));
    }

    static String span(Duration time) {
        return String.format(
                Locale.ROOT,
                "%02d%02d%02d%02d",
                Math.min(99, time.toDays()),
                time.toHoursPart(),
                time.toMinutesPart(),
                time.toSecondsPart());
    }

    /** X is the latitude. */
    static Position position(Xml coord) {
        return new Position(degrees(coord.require("X"), "NS", 90), degrees(coord.require("Y"), "EW", 180));
    }

    private static double degrees(Xml element, String sides, int most) {
        Matcher parts = ANGLE.matcher(element.text());
        if (!parts.matches() || !sides.contains(parts.group(4))) {
            throw badFormat(element, "degrees, minutes, seconds and " + sides.charAt(0) + " or " + sides.charAt(1));
        }
        double minutes = Double.parseDouble(requireNonNullElse(parts.group(2), "0"));
        double seconds = Double.parseDouble(requireNonNullElse(parts.group(3), "0"));
        double value = Math.abs(Double.parseDouble(parts.group(1))) + minutes / 60 + seconds / 3600;
        if (value > most || minutes >= 60 || seconds > 60) {
            throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because(element.name());
        }
        return parts.group(1).startsWith("-") || parts.group(4).equals(sides.substring(1)) ? -value : value;
    }

    static Xml coord(Position position) {
        return Xml.of(
                "coord",
                Xml.text("X", angle(position.latitude(), "NS")),
                Xml.text("Y", angle(position.longitude(), "EW")));
    }

    /** Rounds the angle before splitting it, or the seconds could round up to 60. */
    private static String angle(double degrees, String sides) {
        long milliseconds = Math.round(Math.abs(degrees) * 3_600_000);
        return String.format(
                Locale.ROOT,
                "%d %02d %02d.%03d%c",
                milliseconds / 3_600_000,
                milliseconds / 60_000 % 60,
                milliseconds / 1000 % 60,
                milliseconds % 1000,
                sides.charAt(degrees < 0 ? 1 : 0));
    }

    private static MlpResultCode.Refused badFormat(Xml element, String format) {
        return MlpResultCode.FORMAT_ERROR.because(element.name() + " is not " + format);
    }
}
