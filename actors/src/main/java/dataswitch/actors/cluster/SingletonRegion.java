package dataswitch.actors.cluster;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.actors.subscriber.SubscriberShardRegion;
import java.time.InstantSource;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.jspecify.annotations.Nullable;

/**
 * The shard region that places each {@link SingletonActor} on one node of the cluster. The region starts with its first
 * actor, so a switch that needs none pays nothing.
 */
public final class SingletonRegion {
    /** The name is part of the protocol between nodes, as are the ids of the actors. */
    private static final EntityTypeKey<EntityCommand> TYPE = EntityTypeKey.create(EntityCommand.class, "duty");

    /** Chooses the actor for an id. */
    @FunctionalInterface
    public interface Factory {
        /** Runs on Pekko's shard actor, so it must leave all work to the behaviour that it returns. */
        Behavior<EntityCommand> create(String id, SingletonActor.Environment environment);
    }

    private final ActorSystem<?> system;
    private final Factory factory;
    private final BooleanSupplier lease;
    private final InstantSource clock;
    private final Failures failures;
    private @Nullable ActorRef<ShardingEnvelope<EntityCommand>> region;
    private volatile boolean leaving;

    public SingletonRegion(
            ActorSystem<?> system, Factory factory, BooleanSupplier lease, InstantSource clock, Failures failures) {
        this.system = system;
        this.factory = factory;
        this.lease = lease;
        this.clock = clock;
        this.failures = failures;
    }

    /**
     * Starts the actor on some node, unless it is running. Call this about once a second: it is also what restarts an
     * actor that has failed, or whose node has gone.
     */
    public synchronized void ensureRunning(String id) {
        if (leaving) return;
        if (region == null) {
            var environment = new SingletonActor.Environment(() -> !leaving && lease.getAsBoolean(), clock);
            region = ClusterSharding.get(system)
                    .init(Entity.of(TYPE, entity -> factory.create(entity.getEntityId(), environment))
                            .withStopMessage(EntityCommand.Control.STOP));
            // Pekko never starts a region a second time, so only a restart of the node brings its actors back.
            Supervision.watch(
                    system, region, () -> leaving || Supervision.isDowned(system), failures, Component.CLUSTER);
        }
        region.tell(new ShardingEnvelope<>(id, EntityCommand.Control.START));
    }

    /** Hands this node's actors off to the other nodes, and accepts no more. */
    public synchronized void leave() {
        leaving = true;
        if (region != null) SubscriberShardRegion.leave(region);
    }
}
