package dataswitch.protocol.location;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Reads and writes the vehicle tracking record, such as {@code 7034,1,20260301,101500,-33.92500,18.42500,49.0,N}.
 * Further statuses may follow these fields.
 */
public final class TrackingRecord implements LocationHandler {
    private static final int FIELDS = 8;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMdd,HHmmss", Locale.ROOT)
            .withZone(ZoneOffset.UTC)
            .withResolverStyle(ResolverStyle.STRICT);

    /**
     * Returns the record, or empty for a report without a fix. The record cannot express an unknown speed, so an
     * unknown speed is written as 0.0.
     */
    public static Optional<String> write(LocationReport report, String sender, String gatewayMessageType) {
        return report.fix().map(fix -> {
            StringJoiner line = new StringJoiner(",")
                    .add(field(report.identifier().orElse(sender)))
                    .add(report.messageType().orElse(gatewayMessageType))
                    .add(dateAndTime(report.time()))
                    .add(coordinates(fix.position()))
                    .add(decimal(fix.speedKmh().orElse(0), 1))
                    .add(String.valueOf(report.ignition().letter()));
            report.statuses().forEach(line::add);
            return line.toString();
        });
    }

    /** Returns a unit's name as one field. Commas, which an SMS sender's name may hold, become _. */
    public static String field(String name) {
        return name.replace(',', '_');
    }

    /** Returns the date field and the time field, in UTC. */
    public static String dateAndTime(Instant time) {
        return TIME.format(time);
    }

    /** Returns the latitude field and the longitude field. */
    public static String coordinates(Position position) {
        return decimal(position.latitude(), 5) + "," + decimal(position.longitude(), 5);
    }

    private static String decimal(double value, int places) {
        return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP).toPlainString();
    }

    @Override
    public String name() {
        return "tracking";
    }

    /** A telegram may hold several records, one on each line. */
    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        String text = telegram.text(UTF_8);
        if (text.indexOf('\uFFFD') >= 0) text = telegram.text(ISO_8859_1);
        try {
            List<LocationReport> reports = text.replace("\uFEFF", "")
                    .lines()
                    .map(String::trim)
                    .filter(line -> !line.isEmpty())
                    .map(TrackingRecord::parse)
                    .toList();
            return reports.isEmpty() ? new Reading.Unreadable("there is no record") : new Reading.Reports(reports);
        } catch (DateTimeException e) {
            return new Reading.Unreadable("the date and time are not yyyymmdd,hhnnss");
        } catch (IllegalArgumentException e) {
            return new Reading.Unreadable(String.valueOf(e.getMessage()));
        }
    }

    private static LocationReport parse(String line) {
        List<String> fields = Stream.of(line.split(",", -1)).map(String::strip).toList();
        if (fields.size() < FIELDS) throw new IllegalArgumentException("a record has at least 8 fields");
        return new LocationReport(
                TIME.parse(fields.get(2) + "," + fields.get(3), Instant::from),
                fix(fields.get(4), fields.get(5), fields.get(6)),
                Reason.UNKNOWN,
                Ignition.ofLetter(fields.get(7))
                        .orElseThrow(() -> new IllegalArgumentException("the ignition is not N, T or F")),
                Optional.of(fields.get(0)),
                Optional.of(fields.get(1)),
                fields.subList(FIELDS, fields.size()));
    }

    private static Optional<Fix> fix(String latitude, String longitude, String speed) {
        if (latitude.isEmpty() && longitude.isEmpty()) return Optional.empty();
        Position position = new Position(Decimals.parse(latitude, "latitude"), Decimals.parse(longitude, "longitude"));
        if (position.isNullIsland()) return Optional.empty();
        Fix fix = Fix.at(position);
        return Optional.of(speed.isEmpty() ? fix : fix.withSpeedKmh(Decimals.parse(speed, "speed")));
    }
}
