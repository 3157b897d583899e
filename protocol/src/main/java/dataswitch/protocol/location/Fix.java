package dataswitch.protocol.location;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Position;
import java.util.OptionalDouble;

/**
 * Where a unit was, and how it moved. The constructor throws {@link IllegalArgumentException} for a value that is out
 * of range.
 *
 * @param radiusM the uncertainty: the unit is within this distance of the position
 * @param headingDeg clockwise from north
 */
public record Fix(
        Position position,
        OptionalDouble radiusM,
        OptionalDouble altitudeM,
        OptionalDouble speedKmh,
        OptionalDouble headingDeg) {
    public Fix {
        requireNonNull(position);
        requireWithin(radiusM, 0, 1e8, "radius");
        requireWithin(altitudeM, -1e5, 1e7, "altitude");
        requireWithin(speedKmh, 0, 1e5, "speed");
        requireWithin(headingDeg, 0, 360, "heading");
    }

    /** Returns a fix that has only a position. */
    public static Fix at(Position position) {
        OptionalDouble unknown = OptionalDouble.empty();
        return new Fix(position, unknown, unknown, unknown, unknown);
    }

    public Fix withSpeedKmh(double speed) {
        return new Fix(position, radiusM, altitudeM, OptionalDouble.of(speed), headingDeg);
    }

    private static void requireWithin(OptionalDouble value, double min, double max, String what) {
        if (value.isPresent() && !(value.getAsDouble() >= min && value.getAsDouble() <= max)) {
            throw new IllegalArgumentException("the " + what + " is out of range");
        }
    }
}
