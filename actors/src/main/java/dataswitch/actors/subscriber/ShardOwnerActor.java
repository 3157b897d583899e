package dataswitch.actors.subscriber;

import dataswitch.streams.FailureListener;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Every shard has one of these actors. While the actor runs, its node owns the shard. When the cluster moves the shard,
 * this actor delays the move until the node has released it. After a failure it stops, so that the node releases the
 * shard and asks the cluster for a new owner.
 */
final class ShardOwnerActor {
    /** The node holds nothing more of the shard. This message never leaves its node. */
    enum Released implements EntityCommand {
        INSTANCE
    }

    private ShardOwnerActor() {}

    static Behavior<EntityCommand> create(String shard, ShardOwnershipListener listener, FailureListener failures) {
        return Behaviors.setup(context -> {
            ActorRef<EntityCommand> self = context.getSelf();
            if (!succeeds(() -> listener.granted(shard), failures)) {
                succeeds(() -> listener.ended(shard), failures);
                return Behaviors.stopped();
            }
            Runnable release = () -> listener.release(shard).thenRun(() -> self.tell(Released.INSTANCE));
            return Behaviors.receive(EntityCommand.class)
                    .onMessageEquals(EntityCommand.Control.START, Behaviors::same)
                    .onMessageEquals(
                            EntityCommand.Control.STOP,
                            () -> succeeds(release, failures) ? Behaviors.same() : Behaviors.stopped())
                    .onMessageEquals(Released.INSTANCE, Behaviors::stopped)
                    .onSignal(PostStop.class, stopped -> {
                        succeeds(() -> listener.ended(shard), failures);
                        return Behaviors.same();
                    })
                    .build();
        });
    }

    private static boolean succeeds(Runnable step, FailureListener failures) {
        try {
            step.run();
            return true;
        } catch (RuntimeException e) {
            failures.onFailure(e);
            return false;
        }
    }
}
