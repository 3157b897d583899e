package dataswitch.protocol.location;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The handler for NMEA 0183. It reads the RMC, GGA and GLL sentences of any talker, with or without the coding byte of
 * PI 3 and PI 131 in front.
 */
public final class NmeaHandler implements LocationHandler {
    private static final double KMH_PER_KNOT = 1.852;
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("ddMMuu", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);

    /** What one sentence says. Only RMC has a date. */
    private record Sentence(Optional<LocalTime> time, Optional<LocalDate> date, Optional<Fix> fix) {
        Sentence with(Sentence other) {
            return new Sentence(
                    time,
                    date.or(other::date),
                    fix.map(own -> other.fix.map(it -> merge(own, it)).orElse(own))
                            .or(other::fix));
        }
    }

    @Override
    public String name() {
        return "nmea";
    }

    /** Sentences with the same time make one report. Other kinds of sentence are skipped. */
    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        Map<Optional<LocalTime>, Sentence> byTime = new LinkedHashMap<>();
        List<String> lines = text(telegram)
                .lines()
                .map(String::trim)
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty()) return new Reading.Unreadable("there is no sentence");
        try {
            lines.forEach(line -> parse(line).ifPresent(it -> byTime.merge(it.time, it, Sentence::with)));
        } catch (DateTimeException e) {
            return new Reading.Unreadable("a date or time is not valid");
        } catch (IllegalArgumentException e) {
            return new Reading.Unreadable(String.valueOf(e.getMessage()));
        }
        return new Reading.Reports(byTime.values().stream()
                .map(sentence -> LocationReport.of(timeOf(sentence, arrived), sentence.fix, Reason.UNKNOWN))
                .toList());
    }

    /** Returns the telegram as text, without its coding byte, which is 0 for NMEA. */
    public static String text(Bytes telegram) {
        return (!telegram.isEmpty() && telegram.at(0) == 0 ? telegram.drop(1) : telegram).text(ISO_8859_1);
    }

    /** Returns whether the checksum is correct, or empty if the sentence has no checksum. */
    public static Optional<Boolean> checksumHolds(String sentence) {
        int star = sentence.lastIndexOf('*');
        if (star < 0) return Optional.empty();
        int sum = 0;
        for (int i = sentence.startsWith("$") ? 1 : 0; i < star; i++) sum ^= sentence.charAt(i);
        return Optional.of(HexFormat.of().toHexDigits((byte) sum).equalsIgnoreCase(sentence.substring(star + 1)));
    }

    private static Optional<Sentence> parse(String line) {
        if (!checksumHolds(line).orElse(true)) throw new IllegalArgumentException("the checksum is wrong");
        int star = line.lastIndexOf('*');
        String[] all = line.substring(line.startsWith("$") ? 1 : 0, star < 0 ? line.length() : star)
                .split(",", -1);
        if (all.length < 2 || all[0].length() < 4 || !all[0].chars().allMatch(c -> c >= '0' && c <= 'Z')) {
            throw new IllegalArgumentException("this is not an NMEA sentence");
        }
        Fields fields = new Fields(List.of(all));
        return switch (all[0].startsWith("P") ? "proprietary" : all[0].substring(2)) {
            case "RMC" -> Optional.of(fields.rmc());
            case "GGA" -> Optional.of(fields.gga());
            case "GLL" -> Optional.of(fields.gll());
            default -> Optional.empty();
        };
    }

    /** A time without a date is read as its most recent occurrence. The unit's clock may be one hour ahead. */
    private static Instant timeOf(Sentence sentence, Instant arrived) {
        if (sentence.time.isEmpty()) return arrived;
        LocalTime time = sentence.time.get();
        if (sentence.date.isPresent()) return sentence.date.get().atTime(time).toInstant(ZoneOffset.UTC);
        Instant latest = arrived.plus(1, ChronoUnit.HOURS);
        Instant sameDay =
                LocalDate.ofInstant(latest, ZoneOffset.UTC).atTime(time).toInstant(ZoneOffset.UTC);
        return sameDay.isAfter(latest) ? sameDay.minus(1, ChronoUnit.DAYS) : sameDay;
    }

    private static Fix merge(Fix first, Fix second) {
        return new Fix(
                first.position(),
                first.radiusM(),
                first.altitudeM().isPresent() ? first.altitudeM() : second.altitudeM(),
                first.speedKmh().isPresent() ? first.speedKmh() : second.speedKmh(),
                first.headingDeg().isPresent() ? first.headingDeg() : second.headingDeg());
    }

    private record Fields(List<String> all) {
        private static final OptionalDouble NONE = OptionalDouble.empty();

        Sentence rmc() {
            OptionalDouble speed =
                    number(7).stream().map(knots -> knots * KMH_PER_KNOT).findAny();
            return new Sentence(
                    time(1),
                    Optional.of(at(9)).filter(text -> !text.isEmpty()).map(Fields::date),
                    position(3, at(2).equals("A")).map(place -> new Fix(place, NONE, NONE, speed, number(8))));
        }

        Sentence gga() {
            return new Sentence(
                    time(1),
                    Optional.empty(),
                    position(2, !at(6).equals("0")).map(place -> new Fix(place, NONE, number(9), NONE, NONE)));
        }

        Sentence gll() {
            return new Sentence(
                    time(5), Optional.empty(), position(1, !at(6).equals("V")).map(Fix::at));
        }

        /** GPS time starts in 1980, so the two-digit years 80 to 99 are 1980 to 1999. */
        private static LocalDate date(String text) {
            LocalDate date = LocalDate.parse(text, DATE);
            return date.getYear() >= 2080 ? date.minusYears(100) : date;
        }

        private Optional<LocalTime> time(int index) {
            String text = at(index);
            if (text.isEmpty()) return Optional.empty();
            return Optional.of(LocalTime.parse(text.substring(0, Math.min(6, text.length())), TIME));
        }

        private Optional<Position> position(int index, boolean valid) {
            if (all.size() < index + 4) throw new IllegalArgumentException("the sentence is cut short");
            if (!valid || at(index).isEmpty()) return Optional.empty();
            return Optional.of(new Position(degrees(index, "N", "S"), degrees(index + 2, "E", "W")))
                    .filter(position -> !position.isNullIsland());
        }

        /** Degrees and minutes are written as one number: 4807.038 is 48 degrees and 7.038 minutes. */
        private double degrees(int index, String positive, String negative) {
            double value = Decimals.parse(at(index), "position");
            String side = at(index + 1);
            if (value < 0 || value % 100 >= 60 || !(side.equals(positive) || side.equals(negative))) {
                throw new IllegalArgumentException("the position is not degrees, minutes and a hemisphere");
            }
            return (Math.floor(value / 100) + value % 100 / 60) * (side.equals(positive) ? 1 : -1);
        }

        private OptionalDouble number(int index) {
            return at(index).isEmpty() ? NONE : OptionalDouble.of(Decimals.parse(at(index), "field"));
        }

        private String at(int index) {
            return index < all.size() ? all.get(index) : "";
        }
    }
}
