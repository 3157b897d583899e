package dataswitch.actors.cluster;

import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.streams.FailureListener;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/**
 * An actor that runs on exactly one node of the cluster, and works by the clock. This class has what such actors share:
 * the timer, the check of the lease, and supervision.
 *
 * <p>The actors run on Pekko's default dispatcher. That carries no heartbeats, so a turn may scan all radios.
 */
public abstract class SingletonActor extends AbstractBehavior<EntityCommand> {
    private static final long PAUSE_MS = 1000;

    /** {@code mayWork} is false while the node is leaving or has no lease, since another node may take over then. */
    public record Environment(BooleanSupplier mayWork, InstantSource clock) {}

    /** What a subclass passes to the constructor. */
    public record Setup(
            ActorContext<EntityCommand> context, TimerScheduler<EntityCommand> timers, Environment environment) {}

    private final ActorRef<EntityCommand> self;
    private final TimerScheduler<EntityCommand> timers;
    private final Environment environment;
    private final AtomicBoolean wakePending = new AtomicBoolean(true);

    protected SingletonActor(Setup setup) {
        super(setup.context);
        this.self = setup.context.getSelf();
        this.timers = setup.timers;
        this.environment = setup.environment;
        self.tell(EntityCommand.Control.ADVANCE);
    }

    /**
     * Reports any failure in starting, running or stopping, and stops the actor. {@link SingletonRegion#ensureRunning}
     * then starts a new actor. Pekko's restart with back-off would hold a {@code STOP} back, and so delay a hand-off.
     */
    protected static Behavior<EntityCommand> supervised(
            Environment environment, FailureListener failures, Function<Setup, Behavior<EntityCommand>> factory) {
        Behavior<EntityCommand> actor = Behaviors.setup(
                context -> Behaviors.withTimers(timers -> factory.apply(new Setup(context, timers, environment))));
        return Behaviors.supervise(Behaviors.intercept(() -> new FailureReporter(failures), actor))
                .onFailure(SupervisorStrategy.stop().withLoggingEnabled(false));
    }

    @Override
    public final Receive<EntityCommand> createReceive() {
        return newReceiveBuilder()
                .onMessageEquals(EntityCommand.Control.START, Behaviors::same)
                .onMessageEquals(EntityCommand.Control.ADVANCE, () -> {
                    wakePending.set(false);
                    return environment.mayWork.getAsBoolean()
                            ? onAdvance(environment.clock.millis())
                            : advanceAgainIn(PAUSE_MS);
                })
                .onMessageEquals(EntityCommand.Control.STOP, Behaviors::stopped)
                .onSignal(PostStop.class, signal -> {
                    onStop();
                    return Behaviors.same();
                })
                .build();
    }

    /** Does what is due. Returns {@link #advanceAgainIn}, or {@link Behaviors#stopped()} if the actor is not needed. */
    protected abstract Behavior<EntityCommand> onAdvance(long nowMs);

    /** Runs when the actor has stopped on this node, also after a failure of {@link #onAdvance}. */
    protected abstract void onStop();

    protected final Behavior<EntityCommand> advanceAgainIn(long delayMs) {
        timers.startSingleTimer(EntityCommand.Control.ADVANCE, Duration.ofMillis(delayMs));
        return Behaviors.same();
    }

    /** Makes {@link #onAdvance} run soon. Any thread may call, and many calls put only one message in the mailbox. */
    protected final void wake() {
        if (!wakePending.getAndSet(true)) self.tell(EntityCommand.Control.ADVANCE);
    }

    /** Sits between the supervisor and the actor, because a supervisor can only log what it catches. */
    private static final class FailureReporter extends BehaviorInterceptor<EntityCommand, EntityCommand> {
        private final FailureListener failures;

        FailureReporter(FailureListener failures) {
            super(EntityCommand.class);
            this.failures = failures;
        }

        @Override
        public Behavior<EntityCommand> aroundStart(
                TypedActorContext<EntityCommand> context, PreStartTarget<EntityCommand> target) {
            return reporting(() -> target.start(context));
        }

        @Override
        public Behavior<EntityCommand> aroundReceive(
                TypedActorContext<EntityCommand> context, EntityCommand command, ReceiveTarget<EntityCommand> target) {
            return reporting(() -> target.apply(context, command));
        }

        @Override
        public Behavior<EntityCommand> aroundSignal(
                TypedActorContext<EntityCommand> context, Signal signal, SignalTarget<EntityCommand> target) {
            return reporting(() -> target.apply(context, signal));
        }

        private Behavior<EntityCommand> reporting(Supplier<Behavior<EntityCommand>> step) {
            try {
                return step.get();
            } catch (RuntimeException | Error e) {
                failures.onFailure(e);
                throw e;
            }
        }
    }
}
