package dataswitch.actors.subscriber;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The entity that every shard has. While it runs, its node owns the shard, and it holds a hand-off up until the node
 * has let go.
 */
final class ShardOwnerActor {
    private ShardOwnerActor() {}

    static Behavior<EntityCommand> create(String shard, ShardOwnershipListener ownershipListener) {
        return Behaviors.setup(context -> {
            ownershipListener.granted(shard);
            ActorRef<EntityCommand> self = context.getSelf();
            return Behaviors.receive(EntityCommand.class)
                    .onMessageEquals(EntityCommand.Control.STOP, () -> {
                        ownershipListener.release(shard).thenRun(() -> self.tell(EntityCommand.Control.ADVANCE));
                        return Behaviors.same();
                    })
                    .onMessageEquals(EntityCommand.Control.ADVANCE, Behaviors::stopped)
                    .onMessageEquals(EntityCommand.Control.START, Behaviors::same)
                    .onSignal(PostStop.class, stopped -> {
                        ownershipListener.ended(shard);
                        return Behaviors.same();
                    })
                    .build();
        });
    }
}
