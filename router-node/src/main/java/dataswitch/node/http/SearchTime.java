package dataswitch.node.http;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the times that operators type for a search. */
public final class SearchTime {
    public static final String HELP = "Write an age such as 2h, 30min or 1d, a date such as 2026-12-24,"
            + " or a time such as 2026-12-24T14:02 or 2026-12-24T14:02:00Z.";

    private static final Pattern AGE = Pattern.compile("(\\d{1,6}) ?(s|m|min|h|d|w)");
    private static final Pattern OFFSET_AFTER_SPACE = Pattern.compile("(?<=:\\d\\d|\\.\\d{1,9}) (?=\\d\\d:\\d\\d$)");

    private SearchTime() {}

    /** A time without an offset is in {@code zone}. Empty if the text is no time. */
    public static Optional<Instant> parse(String text, Instant now, ZoneId zone) {
        Matcher age = AGE.matcher(text.toLowerCase(Locale.ROOT));
        if (age.matches()) {
            return Optional.of(now.minus(unitOf(age.group(2)).multipliedBy(Long.parseLong(age.group(1)))));
        }
        // In a URL, a + that is not escaped arrives as a space.
        String iso = OFFSET_AFTER_SPACE
                .matcher(text)
                .replaceFirst("+")
                .replace(' ', 'T')
                .toUpperCase(Locale.ROOT);
        try {
            if (iso.matches("\\d\\d?:\\d\\d(:\\d\\d)?")) {
                return Optional.of(LocalTime.parse(iso.indexOf(':') == 1 ? "0" + iso : iso)
                        .atDate(LocalDate.ofInstant(now, zone))
                        .atZone(zone)
                        .toInstant());
            }
            if (!iso.contains("T")) {
                return Optional.of(LocalDate.parse(iso).atStartOfDay(zone).toInstant());
            }
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, Instant::from, LocalDateTime::from);
            return Optional.of(
                    time instanceof LocalDateTime local ? local.atZone(zone).toInstant() : Instant.from(time));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static Duration unitOf(String unit) {
        return switch (unit) {
            case "s" -> Duration.ofSeconds(1);
            case "h" -> Duration.ofHours(1);
            case "d" -> Duration.ofDays(1);
            case "w" -> Duration.ofDays(7);
            default -> Duration.ofMinutes(1);
        };
    }
}
