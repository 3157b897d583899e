package dataswitch.actors.cluster;

import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.actors.subscriber.SubscriberShardRegion;
import dataswitch.streams.RateLimitedLog;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.jspecify.annotations.Nullable;

/** The shard region of the duties, each of which is a shard. It costs nothing until there is a duty. */
public final class SingletonTaskRegion {
    private static final EntityTypeKey<EntityCommand> TYPE = EntityTypeKey.create(EntityCommand.class, "duty");
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final RateLimitedLog LOG = new RateLimitedLog(SingletonTaskRegion.class, System::nanoTime);

    private final ActorSystem<?> system;
    private final SingletonTask.Factory factory;
    private final BooleanSupplier lease;
    private final InstantSource clock;
    private @Nullable ActorRef<ShardingEnvelope<EntityCommand>> region;
    private volatile boolean leaving;

    public SingletonTaskRegion(
            ActorSystem<?> system, SingletonTask.Factory factory, BooleanSupplier lease, InstantSource clock) {
        this.system = system;
        this.factory = factory;
        this.lease = lease;
        this.clock = clock;
    }

    /** Has some node do the duty, if none does. Call it again and again. */
    public synchronized void ensure(String name) {
        if (leaving) return;
        if (region == null) {
            region = ClusterSharding.get(system)
                    .init(Entity.of(TYPE, entity -> actor(entity.getEntityId()))
                            .withStopMessage(EntityCommand.Control.STOP));
        }
        region.tell(new ShardingEnvelope<>(name, EntityCommand.Control.START));
    }

    public synchronized void leave() {
        leaving = true;
        if (region != null) SubscriberShardRegion.leave(region);
    }

    private Behavior<EntityCommand> actor(String name) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            ActorRef<EntityCommand> self = context.getSelf();
            AtomicBoolean woken = new AtomicBoolean();
            Runnable wake = () -> {
                if (!woken.getAndSet(true)) self.tell(EntityCommand.Control.ADVANCE);
            };
            SingletonTask task = factory.start(name, wake).orElse(null);
            if (task == null) return Behaviors.stopped();
            wake.run();
            return Behaviors.receive(EntityCommand.class)
                    .onMessageEquals(EntityCommand.Control.ADVANCE, () -> {
                        woken.set(false);
                        long waitMs = work(name, task);
                        if (waitMs == SingletonTask.OVER) return Behaviors.stopped();
                        timers.startSingleTimer(EntityCommand.Control.ADVANCE, Duration.ofMillis(waitMs));
                        return Behaviors.same();
                    })
                    .onMessageEquals(EntityCommand.Control.START, Behaviors::same)
                    .onMessageEquals(EntityCommand.Control.STOP, Behaviors::stopped)
                    .onSignal(PostStop.class, stopped -> {
                        task.end();
                        return Behaviors.same();
                    })
                    .build();
        }));
    }

    /** After a failure the duty ends, and is taken up afresh. */
    private long work(String name, SingletonTask task) {
        try {
            return !leaving && lease.getAsBoolean() ? task.runDue(clock.millis()) : PAUSE.toMillis();
        } catch (RuntimeException e) {
            LOG.bug(name + " failed, and starts again", e);
            return SingletonTask.OVER;
        }
    }
}
