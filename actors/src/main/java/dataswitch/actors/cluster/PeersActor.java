package dataswitch.actors.cluster;

import java.time.Duration;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Gives a node's {@link ClusterNode} its messages and its time. Each peer has one batch in this mailbox, repeats aside.
 */
final class PeersActor {
    static final String NAME = "peers";

    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration SOON = Duration.ofMillis(50);

    interface Command {}

    enum Trigger implements Command {
        /** Telegrams wait for the courier. */
        SEND_BATCHES,
        /** A shard has come or is going. */
        RECONCILE,
        TICK
    }

    private PeersActor() {}

    static Behavior<Command> create(ClusterNode clusterNode) {
        Behavior<Command> behavior = Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(Trigger.TICK, TICK);
            return Behaviors.receiveMessage(command -> {
                if (command instanceof PeerMessage message) clusterNode.onMessage(message);
                else if (command == Trigger.SEND_BATCHES) {
                    clusterNode.sendBatches();
                } else if (command == Trigger.RECONCILE) {
                    clusterNode.reconcile();
                } else clusterNode.tick();
                if (clusterNode.isClosingShards() && !timers.isTimerActive(Trigger.RECONCILE)) {
                    timers.startSingleTimer(Trigger.RECONCILE, SOON);
                }
                return Behaviors.same();
            });
        });
        // All state is in the membership, and the next tick takes up where a failure left off.
        return Behaviors.supervise(behavior).onFailure(SupervisorStrategy.resume());
    }
}
