package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.GatewayActor;
import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Arrival;
import dataswitch.streams.GatewayChannel;
import dataswitch.streams.net.EventLoopExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.AbruptStreamTerminationException;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.RunnableGraph;
import org.apache.pekko.stream.javadsl.Sink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A link with both of its streams running: arrivals into a gateway's actor, departures out of an outbox. */
final class ChannelStreams {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelStreams.class);

    private final GatewayChannel channel;
    private final Outbox outbox;
    private final CompletableFuture<Done> stopPulling = new CompletableFuture<>();
    private final CompletableFuture<Done> arrivalsEnded = new CompletableFuture<>();
    private final CompletableFuture<Done> departuresEnded = new CompletableFuture<>();
    private volatile @Nullable ActorRef<GatewayActor.Command> gateway;
    private @Nullable GatewayCounters counters;

    /** Lines that share an outbox compete for its telegrams. */
    ChannelStreams(GatewayChannel channel, Outbox outbox) {
        this.channel = channel;
        this.outbox = outbox;
    }

    GatewayChannel channel() {
        return channel;
    }

    Outbox outbox() {
        return outbox;
    }

    /** Sends arrivals to this gateway from now on. The first call starts the streams. */
    void connect(ActorRef<GatewayActor.Command> newGateway, GatewayCounters newAccount, ActorSystem<?> system) {
        counters = newAccount;
        boolean running = gateway != null;
        gateway = newGateway;
        if (running) return;
        run(channel.arrivals().mapAsync(1, this::toGateway).toMat(Sink.ignore(), Keep.right()), arrivalsEnded, system);
        run(outbox.sourceUntil(stopPulling).toMat(channel.departures(), Keep.right()), departuresEnded, system);
    }

    private static void run(
            RunnableGraph<CompletionStage<Done>> stream, CompletableFuture<Done> ended, ActorSystem<?> system) {
        stream.addAttributes(ActorAttributes.dispatcher(EventLoopExecutor.DISPATCHER))
                .run(system)
                .whenComplete((done, failure) -> {
                    if (failure == null) {
                        ended.complete(done);
                    } else {
                        // An abrupt end means that the whole actor system has stopped, which is told elsewhere.
                        if (!(failure.getCause() instanceof AbruptStreamTerminationException
                                || failure instanceof AbruptStreamTerminationException)) {
                            LOG.error("a link's stream failed; the node must be restarted", failure);
                        }
                        ended.completeExceptionally(failure);
                    }
                });
    }

    private CompletionStage<Done> toGateway(List<Arrival> batch) {
        CompletableFuture<Done> taken = new CompletableFuture<>();
        requireNonNull(gateway).tell(new GatewayActor.RouteBatch(batch, taken));
        return taken;
    }

    boolean isBroken() {
        return arrivalsEnded.isCompletedExceptionally() || departuresEnded.isCompletedExceptionally();
    }

    /** Completes when the gateway has taken the last arrival. */
    CompletionStage<Done> endArrivals(Duration timeout) {
        GatewayCounters last = requireNonNull(counters);
        channel.stopListening(timeout, sender -> last.lostOnArrival(DropReason.SHUTDOWN, sender));
        return arrivalsEnded;
    }

    /** Takes no more from the outbox. Completes when the link has settled what it took. */
    CompletionStage<Done> endDepartures() {
        stopPulling.complete(Done.done());
        return departuresEnded;
    }
}
