package dataswitch.node.http;

import dataswitch.config.Principal;
import dataswitch.node.admin.AdminRequest;
import dataswitch.node.admin.ClusterAdminService;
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

    private record Queues(List<QueueView> queues, long total, List<String> silentNodes) {}

    private record Me(String name, String role, @Nullable String application, boolean bodies, List<String> reasons) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/me", request -> HttpResponses.json(me(request.principal()))),
                part("/status", status -> status),
                part("/nodes", status -> new Nodes(status.nodes(), status.silentNodes())),
                part("/links", status -> new Links(status.links(), status.silentNodes())),
                part("/gateways", status -> new GatewayList(status.gateways(), status.silentNodes())),
                Operation.getLater("/queues", this::queues));
    }

    private static Me me(Principal principal) {
        return new Me(
                principal.name(),
                Words.of(principal.role()),
                principal.application(),
                principal.bodies(),
                Stream.of(DropReason.values()).map(DropReason::toString).toList());
    }

    private Operation part(String path, Function<StatusView, Record> part) {
        return Operation.getLater(path, request -> {
            request.allowOnly();
            return clusterAdmin.status(request.principal()).thenApply(status -> HttpResponses.json(part.apply(status)));
        });
    }

    private CompletionStage<HttpResponse> queues(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "limit");
        int limit = request.limit(100, 1000);
        return clusterAdmin
                .ask(new AdminRequest.Queues(request.principal(), request.filter(), limit))
                .thenApply(replies -> HttpResponses.json(new Queues(
                        replies.answers()
                                .flatMap(page -> page.queues().stream())
                                .sorted(QueueView.DEEPEST_FIRST)
                                .limit(limit)
                                .toList(),
                        replies.answers().mapToLong(QueueView.Page::total).sum(),
                        replies.silent())));
    }
}
