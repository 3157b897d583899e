package dataswitch.protocol.location;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;

/** What one NMEA sentence says. */
sealed interface NmeaSentence {
    /** A well-formed sentence of a kind that has no position. */
    enum Other implements NmeaSentence {
        KIND
    }

    /** A sentence whose position cannot be trusted, or noise. */
    record Damaged(String cause) implements NmeaSentence {}

    /** How much of a sentence could be read. */
    enum Condition {
        SOUND,
        /** A field other than the position was left out. */
        ODD_FIELD,
        /** It ends after the position, but too early, and has no checksum. */
        CUT_OFF
    }

    /** A sentence of a kind that has a position. Only RMC has a date. */
    record Located(Optional<LocalTime> time, Optional<LocalDate> date, Optional<Fix> fix, Condition condition)
            implements NmeaSentence {
        /** Fills in what only the other sentence says. */
        Located with(Located other) {
            return new Located(
                    time,
                    date.or(other::date),
                    fix.map(own -> other.fix.map(it -> merge(own, it)).orElse(own))
                            .or(other::fix),
                    condition);
        }

        /** A time without a date is read as its most recent occurrence. The unit's clock may be one hour ahead. */
        Instant instant(Instant arrived) {
            if (time.isEmpty()) return arrived;
            if (date.isPresent()) return date.get().atTime(time.get()).toInstant(ZoneOffset.UTC);
            Instant latest = arrived.plus(1, ChronoUnit.HOURS);
            Instant sameDay = LocalDate.ofInstant(latest, ZoneOffset.UTC)
                    .atTime(time.get())
                    .toInstant(ZoneOffset.UTC);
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
    }

    /** The {@code $} and the checksum are optional. A checksum that is cut off must be right as far as it goes. */
    static NmeaSentence parse(String sentence) {
        int star = sentence.indexOf('*');
        int start = sentence.startsWith("$") || sentence.startsWith("!") ? 1 : 0;
        String body = sentence.substring(start, star < 0 ? sentence.length() : star);
        int comma = body.indexOf(',');
        String address = comma < 0 ? body : body.substring(0, comma);
        if (start > 0) address = address.toUpperCase(Locale.ROOT); // Without a $, words in lower case are just text.
        if (address.length() < 4 || (comma < 0 && star < 0) || !address.chars().allMatch(c -> c >= '0' && c <= 'Z')) {
            return new Damaged("this is not an NMEA sentence");
        }
        if (star >= 0) {
            String written = sentence.substring(star + 1).toUpperCase(Locale.ROOT);
            String sum = checksumOf(body);
            if (!sum.startsWith(written) && !sum.equals("0" + written)) return new Damaged("the checksum is wrong");
        }
        return switch (address.startsWith("P") ? "proprietary" : address.substring(2)) {
            case "RMC" -> new NmeaFields(body, star >= 0).rmc();
            case "GGA", "GNS" -> new NmeaFields(body, star >= 0).ggaOrGns();
            case "GLL" -> new NmeaFields(body, star >= 0).gll();
            default -> Other.KIND;
        };
    }

    /** {@code body} is the text between the {@code $} and the {@code *}. */
    static String checksumOf(String body) {
        int sum = 0;
        for (int i = 0; i < body.length(); i++) sum ^= body.charAt(i);
        return HexFormat.of().withUpperCase().toHexDigits((byte) sum);
    }
}
