package dataswitch.actors.gateway;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Routes the arrivals of one gateway, a batch at a time. Each channel sends its next batch only when the previous batch
 * is routed, so the mailbox holds at most one batch for each channel. After a failure the actor goes on with the next.
 */
public final class GatewayActor {
    /** What a gateway is asked to do. These messages never leave their node. */
    public sealed interface Command {}

    /** {@code taken} completes when the batch is routed and the node has room for another. */
    public record RouteBatch(List<Arrival> batch, CompletableFuture<Done> taken) implements Command {}

    /** A test telegram from an operator, who has been told its id. */
    public record Inject(TelegramId id, Arrival.Received arrival) implements Command {}

    /** Later batches are routed by this pipeline. */
    public record Reconfigure(InboundPipeline pipeline) implements Command {}

    /** For a gateway that a reload removed, once its channels have ended. */
    public enum Stop implements Command {
        NOW
    }

    private GatewayActor() {}

    /** {@code whenRoom} completes its argument as soon as the node can take another batch. */
    public static Behavior<Command> create(
            InboundPipeline pipeline, Consumer<CompletableFuture<Done>> whenRoom, Failures failures) {
        return Supervision.resuming(Command.class, routing(pipeline, whenRoom), failures, Component.GATEWAY);
    }

    private static Behavior<Command> routing(InboundPipeline pipeline, Consumer<CompletableFuture<Done>> whenRoom) {
        return Behaviors.receive(Command.class)
                .onMessage(RouteBatch.class, route -> onBatch(route, pipeline, whenRoom))
                .onMessage(Inject.class, inject -> {
                    pipeline.inject(inject.id(), inject.arrival());
                    return Behaviors.same();
                })
                .onMessage(Reconfigure.class, reconfigure -> routing(reconfigure.pipeline(), whenRoom))
                .onMessageEquals(Stop.NOW, Behaviors::stopped)
                .build();
    }

    private static Behavior<Command> onBatch(
            RouteBatch route, InboundPipeline pipeline, Consumer<CompletableFuture<Done>> whenRoom) {
        try {
            pipeline.process(route.batch());
            whenRoom.accept(route.taken());
            return Behaviors.same();
        } catch (RuntimeException e) {
            route.taken().complete(Done.done()); // Otherwise the channel would never read again.
            throw e;
        }
    }
}
