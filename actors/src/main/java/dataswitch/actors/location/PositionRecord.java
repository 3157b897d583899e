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
 * One location report, as the switch keeps it.
 *
 * @param timeMs the time of the fix, but never after {@code receivedMs}. Otherwise a fix from a unit whose clock is
 *     ahead would hide that unit's later fixes.
 * @param coarse whether the fix is the network's estimate, which may be wrong by kilometres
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
    /** A unit's own fix is preferred to a network's estimate that is up to this much newer. */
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

    /**
     * Returns this report with a time of receipt after the unit's last. That time identifies a unit's report, so no two
     * reports of a unit may share a millisecond.
     */
    PositionRecord after(long lastReceivedMs) {
        return receivedMs > lastReceivedMs
                ? this
                : new PositionRecord(radio, source, lastReceivedMs + 1, timeMs, fix, reason, ignition, coarse);
    }

    /** Returns this report with its times moved back, so that {@code later} is the newer of the two. */
    PositionRecord before(PositionRecord later) {
        long earlierMs = Math.min(receivedMs, later.receivedMs - 1);
        return new PositionRecord(
                radio,
                source,
                earlierMs,
                Math.min(timeMs, Math.min(earlierMs, later.timeMs)),
                fix,
                reason,
                ignition,
                coarse);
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

    /** Whether a TETRA radio sent the report. The unit's position is then also that radio's position. */
    public boolean isOfRadio() {
        return source.subscriber() instanceof TetraAddress;
    }
}
