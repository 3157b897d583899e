package dataswitch.protocol.location;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.Repair;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads and writes the vehicle tracking record, such as {@code 7034,1,20260301,101500,-33.92500,18.42500,49.0,N}.
 * Further statuses may follow these fields.
 */
public final class TrackingRecord implements LocationHandler {
    private static final int FIELDS = 8;

    /** Each damaged line costs an exception, on a thread that other gateways need too. */
    private static final int MAX_DAMAGED_LINES = 1000;

    /**
     * Returns the record, or empty for a report without a fix. The record cannot express an unknown speed, so an
     * unknown speed is written as 0.0.
     */
    public static Optional<String> write(LocationReport report, String sender, String gatewayMessageType) {
        if (report.fix().isEmpty()) return Optional.empty();
        Fix fix = report.fix().get();
        StringBuilder line = new StringBuilder(80);
        line.append(field(report.identifier().orElse(sender))).append(',');
        line.append(report.messageType().orElse(gatewayMessageType)).append(',');
        appendDateAndTime(line, report.time()).append(',');
        appendCoordinates(line, fix.position()).append(',');
        Decimals.append(line, fix.speedKmh().orElse(0), 1)
                .append(',')
                .append(report.ignition().letter());
        for (String status : report.statuses()) line.append(',').append(status);
        return Optional.of(line.toString());
    }

    /** Returns a unit's name as one field. Commas, which an SMS sender's name may hold, become _. */
    public static String field(String name) {
        return name.replace(',', '_');
    }

    /** Returns the date field and the time field, in UTC. */
    public static String dateAndTime(Instant time) {
        return appendDateAndTime(new StringBuilder(), time).toString();
    }

    private static StringBuilder appendDateAndTime(StringBuilder line, Instant instant) {
        LocalDateTime time = LocalDateTime.ofEpochSecond(instant.getEpochSecond(), 0, ZoneOffset.UTC);
        Decimals.appendPadded(line, time.getYear() * 10_000L + time.getMonthValue() * 100L + time.getDayOfMonth(), 8)
                .append(',');
        return Decimals.appendPadded(line, time.getHour() * 10_000L + time.getMinute() * 100L + time.getSecond(), 6);
    }

    /** Returns the latitude field and the longitude field. */
    public static String coordinates(Position position) {
        return appendCoordinates(new StringBuilder(), position).toString();
    }

    private static StringBuilder appendCoordinates(StringBuilder line, Position position) {
        Decimals.append(line, position.latitude(), 5).append(',');
        return Decimals.append(line, position.longitude(), 5);
    }

    @Override
    public String name() {
        return "tracking";
    }

    /** A telegram may hold several records, one on each line. A damaged line is skipped if another line is sound. */
    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        String text = telegram.text(UTF_8);
        if (text.indexOf('\uFFFD') >= 0) text = telegram.text(ISO_8859_1);
        List<LocationReport> reports = new ArrayList<>(1);
        String firstFault = null;
        int faults = 0;
        for (String line : split(text.replace("\uFEFF", "").replace('\r', '\n'), '\n')) {
            String trimmed = line.trim();
            if (trimmed.isEmpty()) continue;
            try {
                reports.add(parse(trimmed));
            } catch (DateTimeException | IllegalArgumentException e) {
                if (firstFault == null) firstFault = causeOf(e);
                if (++faults > MAX_DAMAGED_LINES) return new Reading.Unreadable(firstFault);
            }
        }
        if (reports.isEmpty()) return new Reading.Unreadable(requireNonNullElse(firstFault, "there is no record"));
        return faults == 0
                ? new Reading.Reports(reports)
                : new Reading.Reports(reports).withRepair(Repair.SKIPPED_PART);
    }

    private static String causeOf(RuntimeException fault) {
        return fault instanceof DateTimeException
                ? "the date and time are not yyyymmdd,hhnnss"
                : String.valueOf(fault.getMessage());
    }

    private static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>(FIELDS);
        int start = 0;
        for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
            parts.add(text.substring(start, end));
            start = end + 1;
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static LocationReport parse(String line) {
        List<String> fields = split(line, ',');
        fields.replaceAll(String::strip);
        if (fields.size() < FIELDS) throw new IllegalArgumentException("a record has at least 8 fields");
        return new LocationReport(
                instant(digits(fields.get(2), 8), digits(fields.get(3), 6)),
                fix(fields.get(4), fields.get(5), fields.get(6)),
                Reason.UNKNOWN,
                Ignition.ofLetter(fields.get(7))
                        .orElseThrow(() -> new IllegalArgumentException("the ignition is not N, T or F")),
                Optional.of(fields.get(0)),
                Optional.of(fields.get(1)),
                fields.subList(FIELDS, fields.size()));
    }

    /** A {@link java.time.format.DateTimeFormatter} would take longer than all other fields together. */
    private static Instant instant(int date, int time) {
        return LocalDateTime.of(
                        date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100)
                .toInstant(ZoneOffset.UTC);
    }

    private static int digits(String text, int count) {
        if (text.length() != count) throw new DateTimeException("wrong length");
        int value = 0;
        for (int i = 0; i < count; i++) {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '9') throw new DateTimeException("not a digit");
            value = value * 10 + digit - '0';
        }
        return value;
    }

    private static Optional<Fix> fix(String latitude, String longitude, String speed) {
        if (latitude.isEmpty() && longitude.isEmpty()) return Optional.empty();
        Position position = new Position(Decimals.parse(latitude, "latitude"), Decimals.parse(longitude, "longitude"));
        if (position.isNullIsland()) return Optional.empty();
        Fix fix = Fix.at(position);
        return Optional.of(speed.isEmpty() ? fix : fix.withSpeedKmh(Decimals.parse(speed, "speed")));
    }
}
