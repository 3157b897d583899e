package dataswitch.node.http;

import static java.util.Objects.requireNonNull;

import dataswitch.node.admin.AdminRequest;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.StepView;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** The routes for recent drops and for the live trace. */
final class TrafficRoutes {
    private static final List<String> COLUMNS = List.of(
            "time",
            "node",
            "gateway",
            "reason",
            "source",
            "source_gateway",
            "source_name",
            "destination",
            "destination_gateway",
            "destination_name",
            "cause",
            "size",
            "earlier",
            "text");

    private record Drops(List<StepView> drops, List<String> silentNodes) {}

    private final ClusterAdminService clusterAdmin;
    private final ConcurrencyLimit traces = new ConcurrencyLimit(8, 32, "traces");

    TrafficRoutes(ClusterAdminService clusterAdmin) {
        this.clusterAdmin = clusterAdmin;
    }

    List<Operation> operations() {
        return List.of(Operation.getLater("/drops", this::drops), Operation.get("/trace", this::trace));
    }

    private CompletionStage<HttpResponse> drops(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "reason", "limit", "format");
        int limit = request.limit(100, 1000);
        boolean csv = request.wantsCsv();
        return clusterAdmin
                .ask(new AdminRequest.Drops(request.principal(), request.filter(clusterAdmin.settings()), limit))
                .thenApply(replies -> {
                    List<StepView> drops = replies.answers()
                            .flatMap(answer -> answer.steps().stream())
                            .sorted(StepView.OLDEST_FIRST.reversed())
                            .limit(limit)
                            .toList();
                    return csv
                            ? HttpResponses.csv("drops", COLUMNS, drops.stream().map(TrafficRoutes::row))
                            : HttpResponses.json(new Drops(drops, replies.silent()));
                });
    }

    private static List<String> row(StepView step) {
        StepView.Drop drop = requireNonNull(step.drop());
        return Stream.of(
                        List.of(step.time(), step.node(), step.gateway(), drop.reason()),
                        cells(step.source()),
                        cells(step.destination()),
                        List.of(
                                drop.cause(),
                                Objects.toString(step.size(), ""),
                                String.valueOf(step.earlier()),
                                step.body() == null ? "" : step.body().text()))
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> cells(@Nullable EndpointView endpoint) {
        return endpoint == null
                ? List.of("", "", "")
                : List.of(
                        endpoint.subscriber(),
                        Objects.toString(endpoint.gateway(), ""),
                        Objects.toString(endpoint.name(), ""));
    }

    private HttpResponse trace(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "reason");
        Filter filter = request.filter(clusterAdmin.settings());
        traces.check(request.principal());
        // Count the trace only when its stream starts. A stream that never starts would never release its count.
        Source<ByteString, ?> events = Source.lazySource(() -> {
            traces.take(request.principal());
            return new TraceStream(clusterAdmin, request, filter).events(() -> traces.release(request.principal()));
        });
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(ContentTypes.parse("text/event-stream"), events))
                .addHeader(RawHeader.create("X-Accel-Buffering", "no"));
    }
}
