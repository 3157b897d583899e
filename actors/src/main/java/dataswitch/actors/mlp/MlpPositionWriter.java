package dataswitch.actors.mlp;

import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.PositionRecord;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** The {@code pd} and {@code poserr} elements. */
final class MlpPositionWriter {
    private static final double KMH_PER_METRE_A_SECOND = 3.6;

    private MlpPositionWriter() {}

    /** The record must have a fix. */
    static Xml of(PositionRecord positionRecord, Accuracy accuracy, long nowMs) {
        Fix fix = positionRecord.fix().orElseThrow();
        if (accuracy.forbids(fix.radiusM().orElse(Double.POSITIVE_INFINITY))) {
            return error(MlpResultCode.QOP_NOT_ATTAINABLE, nowMs);
        }
        return pd(positionRecord.timeMs(), fix.position(), fix.radiusM(), fix, accuracy);
    }

    /** The altitude, speed and direction are those of the fix from which the estimate was made. */
    static Xml of(Estimate estimate, Fix from, Accuracy accuracy, long nowMs) {
        return pd(nowMs, estimate.position(), OptionalDouble.of(estimate.uncertaintyM()), from, accuracy);
    }

    private static Xml pd(long timeMs, Position position, OptionalDouble radiusM, Fix fix, Accuracy accuracy) {
        boolean tooVague = radiusM.orElse(Double.POSITIVE_INFINITY) > accuracy.radiusM();
        Xml coord = MlpValueFormat.coord(position);
        Xml shape = radiusM.isPresent()
                ? Xml.of("CircularArea", coord, whole("radius", Math.ceil(radiusM.getAsDouble())))
                : Xml.of("Point", coord);
        List<Xml> parts = new ArrayList<>(List.of(MlpValueFormat.time(timeMs), Xml.of("shape", shape)));
        fix.altitudeM().ifPresent(metres -> parts.add(whole("alt", metres)));
        fix.speedKmh().ifPresent(speed -> parts.add(whole("speed", speed / KMH_PER_METRE_A_SECOND)));
        fix.headingDeg().ifPresent(degrees -> parts.add(whole("direction", degrees)));
        if (tooVague && accuracy.shortfall() == Accuracy.Shortfall.BEST_EFFORT) parts.add(Xml.of("qos_not_met"));
        return Xml.of("pd", parts);
    }

    static Xml error(MlpResultCode result, long nowMs) {
        return Xml.of("poserr", result.xml(), MlpValueFormat.time(nowMs));
    }

    private static Xml whole(String name, double value) {
        return Xml.text(name, Long.toString(Math.round(value)));
    }
}
