package dataswitch.actors.subscriber;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The entity that every shard has. While it runs, its node owns the shard, and it holds a hand-off up until the node
 * has let go.
 */
final class KeeperActor {
    private KeeperActor() {}

    static Behavior<EntityCommand> create(String shard, Tenancy tenancy) {
        return Behaviors.setup(context -> {
            tenancy.granted(shard);
            ActorRef<EntityCommand> self = context.getSelf();
            return Behaviors.receive(EntityCommand.class)
                    .onMessageEquals(EntityCommand.Order.STOP, () -> {
                        tenancy.vacate(shard).thenRun(() -> self.tell(EntityCommand.Order.ADVANCE));
                        return Behaviors.same();
                    })
                    .onMessageEquals(EntityCommand.Order.ADVANCE, Behaviors::stopped)
                    .onMessageEquals(EntityCommand.Order.START, Behaviors::same)
                    .onSignal(PostStop.class, stopped -> {
                        tenancy.ended(shard);
                        return Behaviors.same();
                    })
                    .build();
        });
    }
}
