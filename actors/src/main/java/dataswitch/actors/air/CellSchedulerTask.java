package dataswitch.actors.air;

import dataswitch.actors.cluster.SingletonTask;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.PositionRecord;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Words;
import dataswitch.streams.RateLimitedLog;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The work of a cell's actor: it brings the scheduler its news, and carries its orders out. */
final class CellSchedulerTask implements SingletonTask {
    private static final Logger LOG = LoggerFactory.getLogger(CellScheduler.class);
    private static final int INBOX_CAPACITY = 16_384;
    private static final long LOAD_EVERY_MS = 2000;

    private final AirControl air;
    private final Runnable wake;
    private final CellScheduler scheduler;
    private final BlockingQueue<LocationEvent> inbox = new ArrayBlockingQueue<>(INBOX_CAPACITY);
    private final RateLimitedLog warnings = new RateLimitedLog(CellScheduler.class, System::nanoTime);
    private CellSettings cell;
    private long demandVersion = -1;
    private long loadPublishedMs;

    CellSchedulerTask(AirControl air, CellSettings cell, Runnable wake, long nowMs) {
        this.air = air;
        this.cell = cell;
        this.wake = wake;
        this.scheduler = new CellScheduler(cell, this::execute, this::publish, nowMs);
    }

    /** From any thread. */
    void offer(LocationEvent event) {
        if (!inbox.offer(event)) air.metrics().count(cell.name(), "news-missed");
        if (event instanceof LocationEvent.Poll) wake.run();
    }

    @Override
    public long runDue(long nowMs) {
        CellSettings settings = air.forScheduler(cell.name()).orElse(null);
        if (settings == null) return OVER;
        if (!settings.equals(cell)) scheduler.configure(settings, nowMs);
        cell = settings;
        AirControl.DemandSnapshot demands = air.demand();
        if (demands.version() != demandVersion) {
            demandVersion = demands.version();
            scheduler.setDemand(demands.byCell().getOrDefault(cell.name(), Map.of()), air::grant, nowMs);
        }
        for (int left = inbox.size(); left > 0; left--) onEvent(inbox.remove());
        long nextMs = scheduler.advance(nowMs);
        if (Math.abs(nowMs - loadPublishedMs) >= LOAD_EVERY_MS) {
            loadPublishedMs = nowMs;
            air.publish(scheduler.load());
        }
        return Math.max(0, nextMs - nowMs);
    }

    private void onEvent(LocationEvent event) {
        if (event instanceof PositionRecord positionRecord) {
            scheduler.onReport(positionRecord.source(), positionRecord.reason(), positionRecord.receivedMs());
        } else if (event instanceof LocationEvent.Uplink uplink) {
            scheduler.onUplink(uplink.cost());
        } else if (event instanceof LocationEvent.Poll poll && !scheduler.poll(poll, air.shareOf(poll.application()))) {
            air.metrics().count(cell.name(), "poll-refused");
        }
    }

    private void execute(RadioCommand command) {
        air.metrics().count(cell.name(), cell.dryRun() ? "dry-run" : Words.of(command.kind()));
        if (!cell.dryRun()) {
            air.send(command);
        } else if (command.kind() == RadioCommand.Kind.SET || command.kind() == RadioCommand.Kind.STOP) {
            LOG.info(
                    "dry run: cell {} would tell {} to {} (LIP {})",
                    cell.name(),
                    command.radio(),
                    command.kind() == RadioCommand.Kind.SET
                            ? "report every " + command.intervalS() + " s"
                            : "stop its timer",
                    command.pdu().toHex());
        }
    }

    private void publish(GrantedInterval grant) {
        if (grant.tooOften()
                && air.grant(grant.radio()).filter(GrantedInterval::tooOften).isEmpty()) {
            air.metrics().count(cell.name(), "too-often");
            warnings.warn(() ->
                    "radio " + grant.radio() + " in cell " + cell.name() + " reports more often than it was told to");
        }
        air.publish(grant);
    }

    @Override
    public void end() {
        air.ended(cell.name(), this);
    }
}
