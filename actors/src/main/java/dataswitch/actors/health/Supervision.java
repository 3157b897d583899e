package dataswitch.actors.health;

import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;

/** Supervises the actors that hold no state of their own, so that none can fail or stop unseen. */
public final class Supervision {
    private Supervision() {}

    /**
     * A failure is counted, and the actor goes on with its next message. If the actor stops without having chosen to,
     * and the node is not stopping, {@code /alive} fails.
     */
    public static <T> Behavior<T> resuming(
            Class<T> type, Behavior<T> behavior, Failures failures, Component component) {
        return Behaviors.intercept(() -> new Supervisor<>(type, failures, component), behavior);
    }

    /** Fails {@code /alive} if one of Pekko's own actors stops while {@code isExpected} is false. */
    public static void watch(
            ActorSystem<?> system,
            ActorRef<?> actor,
            BooleanSupplier isExpected,
            Failures failures,
            Component component) {
        Behavior<Void> watcher = Behaviors.setup(context -> {
            context.watch(actor);
            return Behaviors.receiveSignal((unused, signal) -> {
                if (signal instanceof Terminated && !isExpected.getAsBoolean()) {
                    reportStop(system, actor, failures, component);
                }
                return Behaviors.stopped();
            });
        });
        system.systemActorOf(watcher, "watcher-of-" + actor.path().name(), Props.empty());
    }

    /** Fails {@code /alive} if a stream fails, or ends while {@code isExpected} says no. */
    public static CompletionStage<Done> watch(
            ActorSystem<?> system,
            CompletionStage<Done> streamEnded,
            BooleanSupplier isExpected,
            Failures failures,
            Component component) {
        return streamEnded.handle((done, failure) -> {
            if ((failure != null || !isExpected.getAsBoolean()) && !isStopping(system)) {
                failures.fatal(component, failure != null ? failure : new IllegalStateException("a stream has ended"));
            }
            return Done.done();
        });
    }

    private static boolean isStopping(ActorSystem<?> system) {
        return CoordinatedShutdown.get(system).getShutdownReason().isPresent();
    }

    /** A shard region stops as soon as its node is downed, which can be before the shutdown has begun. */
    public static boolean isDowned(ActorSystem<?> system) {
        Cluster cluster = Cluster.get(system);
        return cluster.isTerminated() || cluster.selfMember().status().equals(MemberStatus.down());
    }

    private static void reportStop(ActorSystem<?> system, ActorRef<?> actor, Failures failures, Component component) {
        if (isStopping(system)) return;
        failures.fatal(
                component, new IllegalStateException("the actor " + actor.path().name() + " has stopped"));
    }

    private static final class Supervisor<T> extends BehaviorInterceptor<T, T> {
        private final Failures failures;
        private final Component component;
        private boolean choseToStop;

        Supervisor(Class<T> type, Failures failures, Component component) {
            super(type);
            this.failures = failures;
            this.component = component;
        }

        @Override
        public Behavior<T> aroundReceive(TypedActorContext<T> context, T message, ReceiveTarget<T> target) {
            try {
                Behavior<T> next = target.apply(context, message);
                choseToStop = !Behavior.isAlive(next);
                return next;
            } catch (RuntimeException e) {
                failures.listenerFor(component).onFailure(e);
                return Behaviors.same();
            }
        }

        @Override
        public Behavior<T> aroundSignal(TypedActorContext<T> context, Signal signal, SignalTarget<T> target) {
            if (signal instanceof PostStop && !choseToStop) {
                reportStop(context.asJava().getSystem(), context.asJava().getSelf(), failures, component);
            }
            return target.apply(context, signal);
        }
    }
}
