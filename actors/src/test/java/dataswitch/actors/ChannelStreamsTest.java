package dataswitch.actors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import dataswitch.actors.health.Failures;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.Departure;
import dataswitch.streams.GatewayChannel;
import dataswitch.streams.net.EventLoopExecutor;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChannelStreamsTest {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Failures failures = new Failures(registry, () -> 0);
    private final CompletableFuture<List<Arrival>> lastArrivals = new CompletableFuture<>();
    private final CompletableFuture<Done> departuresEnded = new CompletableFuture<>();
    private final ActorSystem<Void> system = ActorSystem.create(
            Behaviors.empty(),
            "test",
            ConfigFactory.parseString(EventLoopExecutor.DISPATCHER + " = pekko.actor.default-dispatcher"));
    private final ChannelStreams streams = new ChannelStreams(new Channel(), Outbox.batching(1));

    /** The test decides when and how each of its streams ends. */
    private final class Channel implements GatewayChannel {
        @Override
        public Source<List<Arrival>, NotUsed> arrivals() {
            return Source.completionStage(lastArrivals).filter(batch -> !batch.isEmpty());
        }

        @Override
        public Sink<List<Departure>, CompletionStage<Done>> departures() {
            return Sink.<List<Departure>>ignore().mapMaterializedValue(pulled -> departuresEnded);
        }

        @Override
        public void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
            lastArrivals.complete(List.of());
        }

        @Override
        public CompletionStage<Done> close() {
            return CompletableFuture.completedStage(Done.done());
        }
    }

    @BeforeEach
    void connect() {
        streams.connect(new ChannelStreams.Connection(1, system.ignoreRef(), sender -> {}), system, failures);
    }

    @AfterEach
    void stop() {
        system.terminate();
    }

    @Test
    void aFailureOfTheArrivalsNeedsARestart() {
        lastArrivals.completeExceptionally(new IllegalStateException("injected"));

        awaitOneFatalFailure();
    }

    @Test
    void aFailureOfTheDeparturesNeedsARestart() {
        departuresEnded.completeExceptionally(new IllegalStateException("injected"));

        awaitOneFatalFailure();
    }

    @Test
    void aStreamThatEndsWithoutBeingAskedToNeedsARestart() {
        lastArrivals.complete(List.of());

        awaitOneFatalFailure();
    }

    @Test
    void aStreamThatWasAskedToEndIsNoFailure() {
        assertThat(streams.endArrivals(Duration.ZERO)).succeedsWithin(Duration.ofSeconds(30));

        assertThat(failures.needsRestart()).isFalse();
    }

    private void awaitOneFatalFailure() {
        await().until(() -> Counted.of(registry, "dataswitch_internal_failures", "stream") == 1);
        assertThat(failures.needsRestart()).isTrue();
    }
}
