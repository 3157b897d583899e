package dataswitch.actors.subscriber;

import dataswitch.streams.FailureListener;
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
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.jspecify.annotations.Nullable;

/**
 * The sharded actor of one destination's queue. Nothing is lost when the actor stops: the queue stays on the node,
 * which starts another actor or hands the telegrams off to the shard's next owner.
 */
final class SubscriberActor extends AbstractBehavior<EntityCommand> implements SubscriberQueue.Actor {
    record Retired(SubscriberQueue queue) implements EntityCommand {}

    private final ActorRef<EntityCommand> self;
    private final ActorRef<ClusterSharding.ShardCommand> shard;
    private final String entityId;
    private final SubscriberPassivation passivation;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private @Nullable SubscriberQueue queue;
    private boolean passivating;

    private SubscriberActor(
            ActorContext<EntityCommand> context,
            EntityContext<EntityCommand> entity,
            SubscriberPassivation passivation,
            LongSupplier clockNs,
            FailureListener failures) {
        super(context);
        this.failures = failures;
        this.self = context.getSelf();
        this.shard = entity.getShard();
        this.entityId = entity.getEntityId();
        this.passivation = passivation;
        this.clockNs = clockNs;
        passivation.actorStarted();
    }

    static Behavior<EntityCommand> create(
            EntityContext<EntityCommand> entity,
            SubscriberPassivation passivation,
            LongSupplier clockNs,
            FailureListener failures) {
        return Behaviors.setup(context -> new SubscriberActor(context, entity, passivation, clockNs, failures));
    }

    /** Uses no receive builder, because a builder's handlers would be a large part of each subscriber's memory. */
    @Override
    public Receive<EntityCommand> createReceive() {
        return new Receive<>() {
            @Override
            public Behavior<EntityCommand> receiveMessage(EntityCommand command) {
                try {
                    return onCommand(command);
                } catch (RuntimeException e) {
                    failures.onFailure(e);
                    return Behaviors.stopped(); // The queue then asks for a new actor.
                }
            }

            @Override
            public Behavior<EntityCommand> receiveSignal(Signal signal) {
                if (signal instanceof PostStop) onStop();
                return Behaviors.same();
            }
        };
    }

    private Behavior<EntityCommand> onCommand(EntityCommand command) {
        if (command == EntityCommand.Control.STOP) return Behaviors.stopped();
        if (command == EntityCommand.Control.ADVANCE) {
            onAdvance();
        } else if (command == EntityCommand.Control.START) {
            onStart();
        } else if (command instanceof Retired retired && retired.queue() == queue) {
            passivate();
        }
        return Behaviors.same();
    }

    private void onAdvance() {
        if (queue != null) queue.advance(clockNs.getAsLong());
    }

    /** There may be no queue here, because a start request can follow its shard to another node. */
    private void onStart() {
        SubscriberQueue requesting = passivation.requestingQueue(entityId);
        if (passivating) {
            // Passivation cannot be cancelled. The shard buffers the new request until it starts the next actor.
            if (requesting != null) passivation.requestActor(requesting);
            return;
        }
        if (requesting != null && requesting.attachActor(this)) queue = requesting;
        else if (queue == null) {
            passivate();
        }
        if (requesting != null) passivation.endRequest(requesting);
    }

    private void passivate() {
        queue = null;
        passivating = true;
        shard.tell(new ClusterSharding.Passivate<>(self));
    }

    private void onStop() {
        if (queue != null && queue.detachActor()) passivation.requestActor(queue);
        passivation.actorStopped();
    }

    @Override
    public void advanceSoon() {
        self.tell(EntityCommand.Control.ADVANCE);
    }

    @Override
    public void retired(SubscriberQueue emptyQueue) {
        self.tell(new Retired(emptyQueue));
    }
}
