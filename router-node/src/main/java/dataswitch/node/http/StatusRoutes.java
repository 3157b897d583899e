package dataswitch.node.http;

import dataswitch.config.Principal;
import dataswitch.node.admin.AdminRequest;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.HistoryView;
import dataswitch.node.admin.QueueView;
import dataswitch.node.admin.StatusView;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Words;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** The routes for the state of the switch: all of it, or its nodes, links, gateways or queues. */
record StatusRoutes(ClusterAdminService clusterAdmin) {
    private record Nodes(List<StatusView.NodeView> nodes, List<String> silentNodes) {}

    private record Links(List<StatusView.LinkView> links, List<String> silentNodes) {}

    private record GatewayList(List<StatusView.GatewayView> gateways, List<String> silentNodes) {}

    private record Queues(
            List<QueueView> queues, long total, @Nullable String next, List<String> silentNodes) {}

    private record Me(
            String name,
            String role,
            @Nullable String application,
            boolean bodies,
            List<String> reasons,
            boolean sharedConfiguration) {}

    private enum Order {
        DEPTH,
        ADDRESS
    }

    List<Operation> operations() {
        return List.of(
                Operation.get("/me", request -> HttpResponses.json(me(request.principal()))),
                part("/status", status -> status),
                part("/nodes", status -> new Nodes(status.nodes(), status.silentNodes())),
                part("/links", status -> new Links(status.links(), status.silentNodes())),
                part("/gateways", status -> new GatewayList(status.gateways(), status.silentNodes())),
                Operation.getLater("/status/history", this::history),
                Operation.getLater("/queues", this::queues));
    }

    private Me me(Principal principal) {
        return new Me(
                principal.name(),
                Words.of(principal.role()),
                principal.application(),
                principal.bodies(),
                Stream.of(DropReason.values()).map(DropReason::toString).toList(),
                clusterAdmin.settings().node().sharesConfig());
    }

    private Operation part(String path, Function<StatusView, Record> part) {
        return Operation.getLater(path, request -> {
            request.allowOnly();
            return clusterAdmin.status(request.principal()).thenApply(status -> HttpResponses.json(part.apply(status)));
        });
    }

    private CompletionStage<HttpResponse> history(ApiRequest request) {
        request.allowOnly();
        return clusterAdmin
                .ask(new AdminRequest.History(request.principal().application()))
                .thenApply(replies -> HttpResponses.json(HistoryView.of(replies)));
    }

    private CompletionStage<HttpResponse> queues(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "limit", "order", "cursor");
        int limit = request.limit(100, 1000);
        boolean byAddress = request.choice("order", Order.class).orElse(Order.DEPTH) == Order.ADDRESS;
        String cursor = request.query().getOrDefault("cursor", "");
        if (!byAddress && !cursor.isEmpty()) throw ApiError.badRequest("cursor needs order=address");
        Filter filter = request.filter(clusterAdmin.settings());
        // One more than the limit shows whether there is a next page.
        return clusterAdmin
                .ask(new AdminRequest.Queues(request.principal(), filter, limit + 1, byAddress ? cursor : null))
                .thenApply(replies -> {
                    // A node of release 0.1.0 ignores the cursor.
                    List<QueueView> found = replies.answers()
                            .flatMap(page -> page.queues().stream())
                            .filter(queue -> queue.place().compareTo(cursor) > 0)
                            .sorted(byAddress ? QueueView.BY_ADDRESS : QueueView.DEEPEST_FIRST)
                            .toList();
                    return HttpResponses.json(new Queues(
                            found.stream().limit(limit).toList(),
                            replies.answers().mapToLong(QueueView.Page::total).sum(),
                            byAddress && found.size() > limit
                                    ? found.get(limit - 1).place()
                                    : null,
                            replies.silent()));
                });
    }
}
