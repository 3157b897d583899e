package dataswitch.actors.subscriber;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.streams.FailureListener;
import dataswitch.streams.net.EventLoopExecutor;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import org.apache.pekko.cluster.sharding.ShardRegion;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.apache.pekko.pattern.Patterns;

/**
 * This node's shard region. An entity's id is its shard, a slash and its own name, which is empty for the
 * {@link ShardOwnerActor}.
 */
public final class SubscriberShardRegion {
    private static final EntityTypeKey<EntityCommand> TYPE = EntityTypeKey.create(EntityCommand.class, "subscriber");

    private final ActorRef<ShardingEnvelope<EntityCommand>> region;
    private volatile boolean leaving;

    SubscriberShardRegion(
            ActorSystem<?> system,
            Function<EntityContext<EntityCommand>, Behavior<EntityCommand>> subscribers,
            ShardOwnershipListener ownershipListener,
            ShardCoordinator.ShardAllocationStrategy placement,
            Failures failures) {
        FailureListener ownerFailures = failures.listenerFor(Component.CLUSTER);
        region = ClusterSharding.get(system)
                .init(Entity.of(
                                TYPE,
                                entity -> entity.getEntityId().endsWith("/")
                                        ? ShardOwnerActor.create(
                                                shardOf(entity.getEntityId()), ownershipListener, ownerFailures)
                                        : subscribers.apply(entity))
                        .withMessageExtractor(new Extractor())
                        .withAllocationStrategy(placement)
                        .withStopMessage(EntityCommand.Control.STOP)
                        .withEntityProps(DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER)));
        Supervision.watch(system, region, () -> leaving || Supervision.isDowned(system), failures, Component.CLUSTER);
    }

    private static String shardOf(String entityId) {
        return entityId.substring(0, entityId.indexOf('/'));
    }

    void start(String entityId) {
        region.tell(new ShardingEnvelope<>(entityId, EntityCommand.Control.START));
    }

    /** Makes the cluster give the shard to some node, if the shard has no owner. */
    public void startOwner(String shard) {
        start(shard + "/");
    }

    /** Hands every shard off, and takes no more. */
    public void leave() {
        leaving = true;
        leave(region);
    }

    public static void leave(ActorRef<ShardingEnvelope<EntityCommand>> region) {
        Adapter.toClassic(region)
                .tell(ShardRegion.gracefulShutdownInstance(), org.apache.pekko.actor.ActorRef.noSender());
    }

    /** Whether the shard coordinator knows this region. Until then no actor can start. */
    public CompletionStage<Boolean> isRegistered() {
        return Patterns.ask(Adapter.toClassic(region), ShardRegion.getCurrentRegionsInstance(), Duration.ofSeconds(1))
                .handle((answer, timeout) -> answer instanceof ShardRegion.CurrentRegions current
                        && !current.getRegions().isEmpty());
    }

    private static final class Extractor
            extends ShardingMessageExtractor<ShardingEnvelope<EntityCommand>, EntityCommand> {
        @Override
        public String entityId(ShardingEnvelope<EntityCommand> envelope) {
            return envelope.entityId();
        }

        @Override
        public String shardId(String entityId) {
            return shardOf(entityId);
        }

        @Override
        public EntityCommand unwrapMessage(ShardingEnvelope<EntityCommand> envelope) {
            return envelope.message();
        }
    }
}
