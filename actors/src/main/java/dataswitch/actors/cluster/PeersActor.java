package dataswitch.actors.cluster;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import java.time.Duration;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Passes messages and timer ticks to the {@link ClusterNode}. The mailbox holds at most one batch from each peer, not
 * counting duplicates.
 */
final class PeersActor {
    static final String NAME = "peers";

    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration SOON = Duration.ofMillis(50);

    interface Command {}

    enum Trigger implements Command {
        /** Telegrams or replicated items are waiting to be sent to a peer. */
        SEND_BATCHES,
        /** This node has been given a shard, or must release a shard. */
        RECONCILE,
        TICK
    }

    private PeersActor() {}

    static Behavior<Command> create(ClusterNode clusterNode, Failures failures) {
        Behavior<Command> behavior = Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(Trigger.TICK, TICK);
            return Behaviors.receiveMessage(command -> {
                if (command instanceof PeerMessage message) clusterNode.onMessage(message);
                else if (command == Trigger.SEND_BATCHES) {
                    clusterNode.sendBatches();
                } else if (command == Trigger.RECONCILE) {
                    clusterNode.reconcile();
                } else clusterNode.tick();
                if (clusterNode.isMovingShards() && !timers.isTimerActive(Trigger.RECONCILE)) {
                    timers.startSingleTimer(Trigger.RECONCILE, SOON);
                }
                return Behaviors.same();
            });
        });
        // All state is in the ClusterNode, so after a failure the next tick does what was left undone.
        return Supervision.resuming(Command.class, behavior, failures, Component.CLUSTER);
    }
}
