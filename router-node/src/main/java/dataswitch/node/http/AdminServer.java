package dataswitch.node.http;

import dataswitch.actors.LocationServer;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.ExceptionHandler;
import org.apache.pekko.http.javadsl.server.Route;

/** The routes of the admin address. */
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

    public Route routes(ActorSystem<?> system, LocationServer locations) {
        // A scrape reads /proc, so it must stay off the threads that answer the probes.
        Executor blocking = system.dispatchers().lookup(DispatcherSelector.blocking());
        Route probes = get(() -> concat(
                path("ready", () -> probe(ready, "ready")),
                path("alive", () -> probe(alive, "alive")),
                path("metrics", () -> completeWithFuture(CompletableFuture.supplyAsync(this::metrics, blocking)))));
        ExceptionHandler badRequests = ExceptionHandler.newBuilder()
                .match(
                        BadRequest.class,
                        bad -> complete(Answers.error(StatusCodes.BAD_REQUEST, String.valueOf(bad.getMessage()))))
                .build();
        Route api = new LocationRoutes(locations).routes();
        return concat(
                probes,
                new MlpRoutes(locations.mlp(), system).routes(),
                pathPrefix(
                        "api",
                        () -> pathPrefix(
                                "v1", () -> new Access().guard(() -> handleExceptions(badRequests, () -> api)))));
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
