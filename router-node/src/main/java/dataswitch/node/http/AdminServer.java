package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.InvalidConfiguration;
import dataswitch.config.Listener;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.Route;

/** {@code /ready}, {@code /alive} and {@code /metrics}. */
public final class AdminServer extends AllDirectives {
    private static final ContentType METRICS_TYPE = ContentTypes.parse(PrometheusTextFormatWriter.CONTENT_TYPE);

    private final PrometheusRegistry registry;
    private final BooleanSupplier ready;
    private final BooleanSupplier alive;

    public AdminServer(PrometheusRegistry registry, BooleanSupplier ready, BooleanSupplier alive) {
        this.registry = registry;
        this.ready = ready;
        this.alive = alive;
    }

    /** Serves until the actor system stops. */
    public void bind(ActorSystem<?> system, Listener listener) throws InvalidConfiguration {
        // A scrape reads /proc, so it must stay off the threads that answer the probes.
        Executor blocking = system.dispatchers().lookup(DispatcherSelector.blocking());
        Route routes = get(() -> concat(
                path("ready", () -> probe(ready, "ready")),
                path("alive", () -> probe(alive, "alive")),
                path("metrics", () -> completeWithFuture(CompletableFuture.supplyAsync(this::metrics, blocking)))));
        try {
            Http.get(system)
                    .newServerAt(
                            listener.endpoint().host().toString(),
                            listener.endpoint().port())
                    .bind(routes)
                    .toCompletableFuture()
                    .orTimeout(30, SECONDS)
                    .join();
        } catch (CompletionException e) {
            throw new InvalidConfiguration(listener.bindFault(e));
        }
    }

    private Route probe(BooleanSupplier state, String word) {
        return state.getAsBoolean()
                ? complete(word + "\n")
                : complete(StatusCodes.SERVICE_UNAVAILABLE, "not " + word + "\n");
    }

    private HttpResponse metrics() {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, registry.scrape());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return HttpResponse.create().withEntity(METRICS_TYPE, text.toByteArray());
    }
}
