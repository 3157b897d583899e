package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import dataswitch.streams.Arrival;
import java.time.Instant;
import java.util.Optional;

/**
 * One report, as the switch keeps it.
 *
 * @param timeMs of the fix, and never after {@code receivedMs}: a unit whose clock is ahead must not hide its later
 * reports
 * @param coarse whether the fix is the network's guess, which is good to kilometres
 */
public record PositionRecord(
        RadioId radio,
        Address source,
        long receivedMs,
        long timeMs,
        Optional<Fix> fix,
        Reason reason,
        Ignition ignition,
        boolean coarse)
        implements LocationEvent {
    /** A unit's own fix is better than the network's guess for this long. */
    private static final long COARSE_PENALTY_MS = MINUTES.toMillis(60);

    public static PositionRecord estimated(GatewaySettings gateway, Arrival.Estimate estimate, long receivedMs) {
        return new PositionRecord(
                new RadioId(gateway.application().name(), estimate.sender().toString()),
                new Address(estimate.sender(), gateway.id()),
                receivedMs,
                Math.min(receivedMs, estimate.time().toEpochMilli()),
                Optional.of(estimate.fix()),
                Reason.UNKNOWN,
                Ignition.UNKNOWN,
                true);
    }

    /** A unit's reports are told apart by when they were heard, so no two may share a millisecond. */
    PositionRecord after(PositionRecord last) {
        return receivedMs > last.receivedMs
                ? this
                : new PositionRecord(radio, source, last.receivedMs + 1, timeMs, fix, reason, ignition, coarse);
    }

    /** Of two fixes, the one with the higher rank is the unit's position. */
    long rank() {
        return coarse ? timeMs - COARSE_PENALTY_MS : timeMs;
    }

    public static PositionRecord of(String application, Address source, LocationReport report, long receivedMs) {
        return new PositionRecord(
                new RadioId(application, report.identifier().orElseGet(source.subscriber()::toString)),
                source,
                receivedMs,
                Math.min(receivedMs, report.time().toEpochMilli()),
                report.fix(),
                report.reason(),
                report.ignition(),
                false);
    }

    public Instant time() {
        return Instant.ofEpochMilli(timeMs);
    }

    /** Whether it was sent by a TETRA radio, which is then where the unit is. */
    public boolean isOfRadio() {
        return source.subscriber() instanceof TetraAddress;
    }
}
