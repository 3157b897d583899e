package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.GatewayActor;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.GatewayChannel;
import dataswitch.streams.net.EventLoopExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.RunnableGraph;
import org.apache.pekko.stream.javadsl.Sink;
import org.jspecify.annotations.Nullable;

/**
 * A channel with both of its streams running: arrivals into a gateway's actor, and departures out of an outbox. A
 * stream that fails, or ends without being asked to, cannot be started again, so it fails {@code /alive}.
 */
final class ChannelStreams {
    private final GatewayChannel channel;
    private final Outbox outbox;
    private final int partition;
    private final CompletableFuture<Done> stopPulling = new CompletableFuture<>();
    private final CompletableFuture<Done> arrivalsEnded = new CompletableFuture<>();
    private final CompletableFuture<Done> departuresEnded = new CompletableFuture<>();
    private volatile @Nullable Connection connection;
    private volatile boolean ending;
    private final LongAdder arrivals = new LongAdder();

    /** The gateway that the channel serves. {@code tooLate} reports a telegram that arrives after the channel's end. */
    record Connection(int gatewayId, ActorRef<GatewayActor.Command> gateway, Consumer<Subscriber> tooLate) {}

    /** Channels that share an outbox compete for its telegrams. */
    ChannelStreams(GatewayChannel channel, Outbox outbox) {
        this(channel, outbox, 0);
    }

    /** {@code partition} says which of its gateway's actors the channel feeds. */
    ChannelStreams(GatewayChannel channel, Outbox outbox, int partition) {
        this.partition = partition;
        this.channel = channel;
        this.outbox = outbox;
    }

    GatewayChannel channel() {
        return channel;
    }

    /** Tells the gateway and the number of arrivals so far, unless the channel is not connected yet. */
    void readArrivals(ObjLongConsumer<Integer> reader) {
        Connection current = connection;
        if (current != null) reader.accept(current.gatewayId, arrivals.sum());
    }

    int partition() {
        return partition;
    }

    Outbox outbox() {
        return outbox;
    }

    /** Sends arrivals to this gateway from now on. The first call starts the streams. */
    void connect(Connection wanted, ActorSystem<?> system, Failures failures) {
        boolean running = connection != null;
        connection = wanted;
        if (running) return;
        run(
                channel.arrivals().mapAsync(1, this::toGateway).toMat(Sink.ignore(), Keep.right()),
                arrivalsEnded,
                system,
                failures);
        run(
                outbox.sourceUntil(stopPulling).toMat(channel.departures(), Keep.right()),
                departuresEnded,
                system,
                failures);
    }

    private void run(
            RunnableGraph<CompletionStage<Done>> stream,
            CompletableFuture<Done> ended,
            ActorSystem<?> system,
            Failures failures) {
        CompletionStage<Done> running = stream.addAttributes(ActorAttributes.dispatcher(EventLoopExecutor.DISPATCHER))
                .run(system);
        Supervision.watch(system, running, () -> ending, failures, Component.STREAM)
                .thenAccept(ended::complete);
    }

    private CompletionStage<Done> toGateway(List<Arrival> batch) {
        arrivals.add(batch.size());
        CompletableFuture<Done> taken = new CompletableFuture<>();
        channel.runOnOwnThread(
                () -> requireNonNull(connection).gateway.tell(new GatewayActor.RouteBatch(batch, taken)));
        return taken;
    }

    /** Completes when the gateway has taken the last arrival. */
    CompletionStage<Done> endArrivals(Duration timeout) {
        ending = true;
        channel.stopListening(timeout, requireNonNull(connection).tooLate);
        return arrivalsEnded;
    }

    /** Takes no more from the outbox. Completes when the channel has a result for every telegram that it took. */
    CompletionStage<Done> endDepartures() {
        stopPulling.complete(Done.done());
        return departuresEnded;
    }
}
