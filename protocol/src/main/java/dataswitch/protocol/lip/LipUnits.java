package dataswitch.protocol.lip;

import dataswitch.protocol.Position;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts the codes of a LIP PDU to units. A result is empty if the PDU lacks the field or marks it as unknown. */
public record LipUnits(LipPdu pdu) {
    private static final int UNKNOWN_SPEED = 127;
    private static final int BEST_EFFORT = 63;

    public Optional<Position> position() {
        OptionalInt longitude = pdu.get(LipField.LONGITUDE);
        if (longitude.isEmpty()) return Optional.empty();
        // The shifts extend the sign.
        return Optional.of(new Position(
                (pdu.get(LipField.LATITUDE).orElseThrow() << 8 >> 8) * 180.0 / (1 << 24),
                (longitude.getAsInt() << 7 >> 7) * 360.0 / (1 << 25)));
    }

    /** Returns the radius of the circle around the position that encloses the reported shape. */
    public OptionalDouble radiusM() {
        return Stream.of(
                        codes(LipField.POSITION_ERROR).filter(k -> k <= 5).mapToDouble(k -> 2 * Math.pow(10, k)),
                        codes(LipField.UNCERTAINTY)
                                .filter(k -> k != BEST_EFFORT)
                                .mapToDouble(LipUnits::metres),
                        codes(LipField.HALF_MAJOR).filter(k -> k != BEST_EFFORT).mapToDouble(LipUnits::metres),
                        codes(LipField.OUTER_RADIUS).mapToDouble(k -> 2.0 * k))
                .flatMapToDouble(Function.identity())
                .findFirst();
    }

    private static double metres(int code) {
        return 2 * Math.pow(1.2, code + 5) - 4;
    }

    public OptionalDouble altitudeM() {
        return codes(LipField.ALTITUDE)
                .filter(k -> k != 0)
                .mapToDouble(k -> k <= 1201 ? k - 201 : k <= 1926 ? 1000 + 2 * (k - 1201) : 2450 + 75 * (k - 1926))
                .findAny();
    }

    public OptionalDouble speedKmh() {
        return speed(LipField.SPEED).findAny();
    }

    /** Returns the vertical speed, which is negative when descending. */
    public OptionalDouble verticalSpeedKmh() {
        int sign = pdu.get(LipField.DESCENDING).orElse(0) == 0 ? 1 : -1;
        return speed(LipField.VERTICAL_SPEED).map(speed -> sign * speed).findAny();
    }

    private DoubleStream speed(LipField field) {
        return codes(field)
                .filter(k -> k != UNKNOWN_SPEED)
                .mapToDouble(k -> k <= 28 ? k : 16 * Math.pow(1.038, k - 13));
    }

    public OptionalDouble headingDeg() {
        return pdu.get(LipField.DIRECTION).isPresent()
                ? degrees(LipField.DIRECTION)
                : degrees(LipField.COARSE_DIRECTION);
    }

    /** Returns a direction or angle field in degrees. */
    public OptionalDouble degrees(LipField field) {
        return codes(field).mapToDouble(k -> k * 360.0 / (1 << field.bits())).findAny();
    }

    /**
     * Returns when the fix was taken. LIP gives an elapsed time as a range, and this uses the latest time in that
     * range.
     */
    public Instant time(Instant arrived) {
        if (pdu.get(LipField.DAY).isPresent()) return timeOfPosition(arrived);
        return switch (pdu.get(LipField.TIME_ELAPSED).orElse(0)) {
            case 1 -> arrived.minusSeconds(5);
            case 2 -> arrived.minusSeconds(300);
            default -> arrived;
        };
    }

    /**
     * LIP does not send the month. This takes the latest month in which the time is not in the future, and allows the
     * radio's clock to be one day ahead.
     */
    private Instant timeOfPosition(Instant arrived) {
        int day = pdu.get(LipField.DAY).orElseThrow();
        int hour = pdu.get(LipField.HOUR).orElseThrow();
        int minute = pdu.get(LipField.MINUTE).orElseThrow();
        int second = pdu.get(LipField.SECOND).orElseThrow();
        if (day == 0 || hour > 23 || minute > 59 || second > 59) return arrived;
        Instant latest = arrived.plus(1, ChronoUnit.DAYS);
        for (YearMonth month = YearMonth.from(latest.atOffset(ZoneOffset.UTC)); ; month = month.minusMonths(1)) {
            if (!month.isValidDay(day)) continue;
            Instant time = month.atDay(day).atTime(hour, minute, second).toInstant(ZoneOffset.UTC);
            if (!time.isAfter(latest)) return time;
        }
    }

    private IntStream codes(LipField field) {
        return pdu.get(field).stream();
    }
}
