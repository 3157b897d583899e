package dataswitch.actors.location;

import dataswitch.protocol.Address;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import java.time.Instant;
import java.util.Optional;

/**
 * One report, as the switch keeps it.
 *
 * @param timeMs of the fix, and never after {@code heardMs}: a unit whose clock is ahead must not hide its later
 * reports
 */
public record Sighting(
        RadioId radio, Address source, long heardMs, long timeMs, Optional<Fix> fix, Reason reason, Ignition ignition)
        implements Bulletin {
    public static Sighting of(String application, Address source, LocationReport report, long heardMs) {
        return new Sighting(
                new RadioId(application, report.identifier().orElseGet(source.subscriber()::toString)),
                source,
                heardMs,
                Math.min(heardMs, report.time().toEpochMilli()),
                report.fix(),
                report.reason(),
                report.ignition());
    }

    public Instant time() {
        return Instant.ofEpochMilli(timeMs);
    }

    /** Whether it was sent by a TETRA radio, which is then where the unit is. */
    public boolean isOfRadio() {
        return source.subscriber() instanceof TetraAddress;
    }
}
