package dataswitch.node.http;

import dataswitch.actors.mlp.MlpService;
import dataswitch.node.admin.ClusterAdminService;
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
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.http.javadsl.server.AllDirectives;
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

    public Route routes(ActorSystem<?> system, Api api, ClusterAdminService clusterAdmin, MlpService mlp) {
        // A scrape reads /proc, so it must stay off the threads that answer the probes.
        Executor blocking = system.dispatchers().lookup(DispatcherSelector.blocking());
        ConsoleFiles console =
                new ConsoleFiles(() -> clusterAdmin.settings().node().admin());
        Route probes = get(() ->
                concat(path("ready", () -> probe(ready, "ready")), path("alive", () -> probe(alive, "alive"))));
        Route others = extractRequest(request -> concat(
                path(
                        "metrics",
                        () -> get(() -> completeWithFuture(
                                CompletableFuture.supplyAsync(() -> metrics(api, request), blocking)))),
                pathPrefix(
                        "api",
                        () -> pathPrefix(
                                "v1",
                                () -> withRequestTimeout(
                                        Api.ANSWER_TIME, () -> completeWithFuture(api.answer(request))))),
                ConsoleFiles.resourceAt(request.getUri().getPathString())
                        .map(file -> get(() ->
                                completeWithFuture(CompletableFuture.supplyAsync(() -> console.serve(file), blocking))))
                        .orElseGet(this::reject)));
        return concat(
                probes,
                new MlpRoutes(mlp, system).routes(),
                respondWithHeader(RawHeader.create("X-Content-Type-Options", "nosniff"), () -> others));
    }

    private Route probe(BooleanSupplier state, String word) {
        return state.getAsBoolean()
                ? complete(word + "\n")
                : complete(StatusCodes.SERVICE_UNAVAILABLE, "not " + word + "\n");
    }

    private HttpResponse metrics(Api api, HttpRequest request) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            api.authenticator().guardMetrics(request);
            PrometheusTextFormatWriter.create().write(text, registry.scrape());
        } catch (ApiError refused) {
            return refused.response();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return HttpResponse.create().withEntity(METRICS_TYPE, text.toByteArray());
    }
}
