package dataswitch.actors.mlp;

import dataswitch.actors.location.PositionRecord;
import dataswitch.protocol.location.Fix;
import java.util.ArrayList;
import java.util.List;

/** The {@code pd} and {@code poserr} elements. */
final class MlpPositionWriter {
    private static final double KMH_PER_METRE_A_SECOND = 3.6;

    private MlpPositionWriter() {}

    /** The record must have a fix. */
    static Xml of(PositionRecord positionRecord, Accuracy accuracy, long nowMs) {
        Fix fix = positionRecord.fix().orElseThrow();
        boolean tooVague = fix.radiusM().orElse(Double.POSITIVE_INFINITY) > accuracy.radiusM();
        if (tooVague && accuracy.shortfall() == Accuracy.Shortfall.ASSURED) {
            return error(MlpResultCode.QOP_NOT_ATTAINABLE, nowMs);
        }
        Xml coord = MlpValueFormat.coord(fix.position());
        Xml shape = fix.radiusM().isPresent()
                ? Xml.of(
                        "CircularArea",
                        coord,
                        whole("radius", Math.ceil(fix.radiusM().getAsDouble())))
                : Xml.of("Point", coord);
        List<Xml> parts =
                new ArrayList<>(List.of(MlpValueFormat.time(positionRecord.timeMs()), Xml.of("shape", shape)));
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
