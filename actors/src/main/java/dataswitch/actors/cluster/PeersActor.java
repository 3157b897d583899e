package dataswitch.actors.cluster;

import java.time.Duration;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Gives a node's {@link Membership} its messages and its time. Each peer has one batch in this mailbox, repeats aside.
 */
final class PeersActor {
    static final String NAME = "peers";

    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration SOON = Duration.ofMillis(50);

    interface Command {}

    enum Call implements Command {
        /** Telegrams wait for the courier. */
        SHIP,
        /** A shard has come or is going. */
        GOVERN,
        TICK
    }

    private PeersActor() {}

    static Behavior<Command> create(Membership membership) {
        Behavior<Command> behavior = Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(Call.TICK, TICK);
            return Behaviors.receiveMessage(command -> {
                if (command instanceof PeerMessage message) membership.hear(message);
                else if (command == Call.SHIP) {
                    membership.ship();
                } else if (command == Call.GOVERN) {
                    membership.govern();
                } else membership.tick();
                if (membership.isClosingShards() && !timers.isTimerActive(Call.GOVERN)) {
                    timers.startSingleTimer(Call.GOVERN, SOON);
                }
                return Behaviors.same();
            });
        });
        // All state is in the membership, and the next tick takes up where a failure left off.
        return Behaviors.supervise(behavior).onFailure(SupervisorStrategy.resume());
    }
}
