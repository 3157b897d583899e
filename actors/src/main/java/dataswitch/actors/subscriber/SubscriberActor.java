package dataswitch.actors.subscriber;

import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.jspecify.annotations.Nullable;

/**
 * The sharded entity that owns one destination's queue. It loses nothing when it stops: the queue stays with the node
 * and asks the shard region for another owner.
 */
final class SubscriberActor extends AbstractBehavior<SubscriberActor.Command> implements SubscriberQueue.Owner {
    static final EntityTypeKey<Command> TYPE = EntityTypeKey.create(Command.class, "subscriber");

    sealed interface Command {}

    /** The only message that travels through the shard region. It is repeated until it is answered. */
    record Own(SubscriberQueue queue) implements Command {}

    private record Retired(SubscriberQueue queue) implements Command {}

    enum Order implements Command {
        ADVANCE,
        STOP
    }

    private final ActorRef<Command> self;
    private final ActorRef<ClusterSharding.ShardCommand> shard;
    private final Residents residents;
    private final LongSupplier clockNs;
    private @Nullable SubscriberQueue queue;
    private boolean passivating;

    private SubscriberActor(
            ActorContext<Command> context,
            ActorRef<ClusterSharding.ShardCommand> shard,
            Residents residents,
            LongSupplier clockNs) {
        super(context);
        this.self = context.getSelf();
        this.shard = shard;
        this.residents = residents;
        this.clockNs = clockNs;
        residents.actorStarted();
    }

    static Behavior<Command> create(
            ActorRef<ClusterSharding.ShardCommand> shard, Residents residents, LongSupplier clockNs) {
        return Behaviors.setup(context -> new SubscriberActor(context, shard, residents, clockNs));
    }

    /** Written out, not built: a builder's handlers would be a large part of each subscriber's memory. */
    @Override
    public Receive<Command> createReceive() {
        return new Receive<>() {
            @Override
            public Behavior<Command> receiveMessage(Command command) {
                if (command == Order.STOP) return Behaviors.stopped();
                if (command == Order.ADVANCE) {
                    onAdvance();
                } else if (command instanceof Own own) {
                    onOwn(own.queue());
                } else if (command instanceof Retired retired && retired.queue() == queue) {
                    passivate();
                }
                return Behaviors.same();
            }

            @Override
            public Behavior<Command> receiveSignal(Signal signal) {
                if (signal instanceof PostStop) onStop();
                return Behaviors.same();
            }
        };
    }

    private void onAdvance() {
        if (queue != null) queue.advance(clockNs.getAsLong());
    }

    private void onOwn(SubscriberQueue offered) {
        if (passivating) {
            // Passivation cannot be taken back. The shard holds the request until this actor's successor starts.
            residents.askForOwner(offered);
            return;
        }
        if (offered.adopt(this)) {
            queue = offered;
        } else if (queue == null) {
            passivate();
        }
        residents.answered(offered);
    }

    private void passivate() {
        queue = null;
        passivating = true;
        shard.tell(new ClusterSharding.Passivate<>(self));
    }

    private void onStop() {
        if (queue != null && queue.disown()) residents.askForOwner(queue);
        residents.actorStopped();
    }

    @Override
    public void advanceSoon() {
        self.tell(Order.ADVANCE);
    }

    @Override
    public void retired(SubscriberQueue emptyQueue) {
        self.tell(new Retired(emptyQueue));
    }
}
