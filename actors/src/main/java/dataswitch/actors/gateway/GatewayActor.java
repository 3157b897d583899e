package dataswitch.actors.gateway;

import dataswitch.streams.Arrival;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Routes the arrivals of one gateway, a batch at a time. Each link sends its next batch only when the last is taken,
 * so the mailbox holds one batch per link at most.
 */
public final class GatewayActor {
    /** What a gateway is asked to do. These messages never leave their node. */
    public sealed interface Command {}

    /** {@code taken} completes when the batch is routed and the node has room for another. */
    public record RouteBatch(List<Arrival> batch, CompletableFuture<Done> taken) implements Command {}

    /** Later batches are routed under these rules. */
    public record Reconfigure(InboundPipeline pipeline) implements Command {}

    /** For a gateway that a reload removed, once its links have ended. */
    public enum Stop implements Command {
        NOW
    }

    private GatewayActor() {}

    public static Behavior<Command> create(InboundPipeline pipeline, Consumer<CompletableFuture<Done>> whenRoom) {
        return Behaviors.receive(Command.class)
                .onMessage(RouteBatch.class, routeBatch -> {
                    pipeline.process(routeBatch.batch());
                    whenRoom.accept(routeBatch.taken());
                    return Behaviors.same();
                })
                .onMessage(Reconfigure.class, reconfigure -> create(reconfigure.pipeline(), whenRoom))
                .onMessageEquals(Stop.NOW, Behaviors::stopped)
                .build();
    }
}
