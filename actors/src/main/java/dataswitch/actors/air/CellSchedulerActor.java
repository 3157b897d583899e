package dataswitch.actors.air;

import dataswitch.actors.cluster.SingletonActor;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Words;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.util.Map;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The air scheduler's actor. Each cell has one, on one node of the cluster. It passes settings, demand, reports and
 * polls to {@link CellScheduler}, which has the rules. It sends the resulting commands to the radios, and publishes the
 * grants to every node.
 *
 * <p>After a failure or a move to another node, the new actor continues from the published grants, and repeats no
 * command. It loses the polls that were waiting, and measures the cell's other traffic again from zero.
 */
public final class CellSchedulerActor extends SingletonActor {
    /** An actor's id is this prefix and the name of its cell. Part of the protocol between nodes. */
    public static final String ID_PREFIX = "cell.";

    private static final Logger LOG = LoggerFactory.getLogger(CellScheduler.class);
    private static final long LOAD_EVERY_MS = 2000;
    private static final long QUALITY_EVERY_MS = 5000;

    private final AirControl air;
    private final CellScheduler scheduler;
    private final CellInbox inbox;
    private final RateLimitedLog warnings = new RateLimitedLog(CellScheduler.class, System::nanoTime);
    private CellSettings cell;
    private long demandVersion = -1;
    private long loadPublishedMs;
    private long qualityPublishedMs;

    private CellSchedulerActor(Setup setup, AirControl air, CellSettings cell) {
        super(setup);
        this.air = air;
        this.cell = cell;
        this.scheduler = new CellScheduler(
                cell, this::execute, this::publish, setup.environment().clock().millis());
        this.inbox = air.attachScheduler(cell.name(), this::wake);
    }

    /** The actor stops as soon as the settings have no such cell. */
    public static Behavior<EntityCommand> create(
            String cell, AirControl air, Environment environment, FailureListener failures) {
        return supervised(environment, failures, setup -> {
            CellSettings settings = air.forScheduler(cell).orElse(null);
            return settings == null ? Behaviors.stopped() : new CellSchedulerActor(setup, air, settings);
        });
    }

    @Override
    protected Behavior<EntityCommand> onAdvance(long nowMs) {
        CellSettings settings = air.forScheduler(cell.name()).orElse(null);
        if (settings == null) return Behaviors.stopped();
        if (!settings.equals(cell)) scheduler.configure(settings, nowMs);
        cell = settings;
        AirControl.DemandSnapshot demand = air.demand();
        if (demand.version() != demandVersion) {
            demandVersion = demand.version();
            scheduler.setDemand(demand.byCell().getOrDefault(cell.name(), Map.of()), air::grant, nowMs);
        }
        inbox.drainTo(this::onEvent);
        long nextMs = scheduler.advance(nowMs);
        if (Math.abs(nowMs - loadPublishedMs) >= LOAD_EVERY_MS) {
            loadPublishedMs = nowMs;
            air.publish(scheduler.load());
            air.publish(scheduler.channelState());
        }
        if (Math.abs(nowMs - qualityPublishedMs) >= QUALITY_EVERY_MS) {
            qualityPublishedMs = nowMs;
            scheduler.quality(nowMs).forEach(air::publish);
        }
        return advanceAgainIn(Math.max(0, nextMs - nowMs));
    }

    private void onEvent(LocationEvent event) {
        if (event instanceof PositionRecord positionRecord) {
            scheduler
                    .onReport(
                            positionRecord.source(),
                            positionRecord.reason(),
                            positionRecord.fix(),
                            positionRecord.receivedMs())
                    .ifPresent(air.metrics()::count);
        } else if (event instanceof LocationEvent.Answer answer) {
            scheduler.onAnswer(answer.radio(), answer.accepted());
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
        } else if (command.kind() != RadioCommand.Kind.POLL && command.kind() != RadioCommand.Kind.EMERGENCY_POLL) {
            LOG.info(
                    "dry run: cell {} would tell {} to {} (LIP {})",
                    cell.name(),
                    command.radio(),
                    command.description(),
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
        if (grant.distance().support().needsTimer()
                && air.grant(grant.radio())
                        .filter(it -> it.distance().support().needsTimer())
                        .isEmpty()) {
            air.metrics().count(cell.name(), "fallback");
            warnings.warn(() -> "radio " + grant.radio() + " "
                    + Words.of(grant.distance().support()) + " its distance trigger, and gets a timer");
        }
        air.publish(grant);
    }

    @Override
    protected void onStop() {
        air.detachScheduler(cell.name(), inbox);
    }
}
