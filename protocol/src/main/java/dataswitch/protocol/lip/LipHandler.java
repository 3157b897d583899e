package dataswitch.protocol.lip;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** The handler for short and long LIP reports. Other LIP PDUs are well-formed, but hold no report. */
public final class LipHandler implements LocationHandler {
    /** The result codes for a failure of positioning, too few satellites and bad geometry. */
    private static final Set<Integer> NO_FIX = Set.of(81, 200, 201);

    @Override
    public String name() {
        return "lip";
    }

    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        LipDecoder.Salvaged decoded;
        try {
            decoded = LipDecoder.salvage(telegram);
        } catch (IllegalArgumentException e) {
            return new Reading.Unreadable(String.valueOf(e.getMessage()));
        }
        LipPdu pdu = decoded.pdu();
        if (!pdu.isReport()) return Reading.NO_REPORT;
        LipUnits units = new LipUnits(pdu);
        // A radio without a fix may send its last position. That position is used only if the report gives its time.
        boolean stale = saysNoFix(pdu) && pdu.get(LipField.DAY).isEmpty();
        OptionalDouble speed = units.speedKmh();
        Optional<Fix> fix = units.position()
                .filter(position -> !position.isNullIsland() && !stale)
                .map(position -> new Fix(
                        position,
                        units.radiusM(),
                        units.altitudeM(),
                        speed,
                        // LIP has no code for an unknown direction, so the direction is used only if the speed is
                        // known.
                        speed.isPresent() ? units.headingDeg() : OptionalDouble.empty()));
        Reason reason = new Reason(pdu.get(LipField.REASON).orElse(Reason.UNKNOWN.code()));
        Reading.Reports reports = new Reading.Reports(
                List.of(LocationReport.of(fix.isPresent() ? units.time(arrived) : arrived, fix, reason)));
        return decoded.isDamaged() ? reports.withRepair(Repair.SKIPPED_PART) : reports;
    }

    /** A result code has 8 bits. An element of any other length is something else, or is damaged. */
    private static boolean saysNoFix(LipPdu pdu) {
        for (LipPdu.Element element : pdu.elements()) {
            if (element.id() == LipPdu.Element.RESULT && element.bitCount() == 8) {
                return NO_FIX.contains((int) element.bits());
            }
        }
        return false;
    }

    /**
     * Whether the telegram is a report that the radio repeats until it is acknowledged. Call this only for a telegram
     * that {@link #read} could read.
     */
    public static boolean asksForAck(Bytes telegram) {
        if (telegram.at(0) >> 6 == 0) return false;
        LipPdu pdu = LipDecoder.salvage(telegram).pdu();
        return pdu.isReport() && pdu.get(LipField.ACK_REQUESTED).orElse(0) == 1;
    }
}
