package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.node.admin.AdminRequest;
import dataswitch.node.admin.AuditLog;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Explanation;
import dataswitch.node.admin.OutletsView;
import dataswitch.node.admin.Pauses;
import dataswitch.node.admin.Replies;
import dataswitch.node.admin.TestTelegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/** The routes with which an admin changes the running switch, and the audit log. None edits the configuration. */
record ChangeRoutes(ClusterAdminService clusterAdmin) {
    private record Sent(String id, List<String> lines, boolean allDelivered) {}

    private record PauseDone(boolean paused, List<String> silentNodes, List<String> unsavedNodes) {}

    private record Purged(long purged, List<String> silentNodes) {}

    private record NodeReload(String node, boolean applied, List<String> faults) {}

    private record Reloaded(boolean applied, boolean nodesDiffer, List<String> warnings, List<NodeReload> nodes) {}

    private record Audited(List<AuditLog.Entry> entries, List<String> silentNodes) {}

    List<Operation> operations() {
        return List.of(
                Operation.admin("POST", "/send", this::send),
                Operation.admin("POST", "/gateways/{port}/pause", request -> pauseGateway(request, true)),
                Operation.admin("POST", "/gateways/{port}/resume", request -> pauseGateway(request, false)),
                Operation.admin("POST", "/links/{name}/pause", request -> pauseLink(request, true)),
                Operation.admin("POST", "/links/{name}/resume", request -> pauseLink(request, false)),
                Operation.admin(
                        "DELETE",
                        "/queues/{port}",
                        request -> purge(request, request.gateway(clusterAdmin.settings()), "")),
                Operation.admin("DELETE", "/queues/{port}/{subscriber}", this::purgeOne),
                Operation.admin("POST", "/reload", this::reload),
                Operation.admin("GET", "/outlets", this::outlets),
                Operation.admin("GET", "/audit", this::audited));
    }

    private CompletionStage<HttpResponse> send(ApiRequest request) {
        SwitchSettings settings = clusterAdmin.settings();
        TestTelegram test = RoutingRoutes.testTelegramOf(request, settings);
        if (test.senderPort() != 0) {
            throw ApiError.badRequest("source_port is for explain: a test telegram comes from no port");
        }
        Explanation explanation =
                test.explainBesideTraffic(settings, clusterAdmin.operations().blocked());
        String action = "send " + test.telegram() + " as "
                + new Address(test.sender(), test.gateway().id());
        return clusterAdmin
                .operations()
                .inject(test.gateway(), test.sender(), test.telegram())
                .toCompletableFuture()
                .copy()
                .completeOnTimeout(Optional.empty(), 15, SECONDS)
                .thenApplyAsync(id -> {
                    audit(request, action, id.isPresent() ? "taken" : "not confirmed", List.of());
                    return id.isPresent()
                            ? HttpResponses.json(
                                    new Sent(id.get().toString(), explanation.lines(), explanation.allDelivered()))
                            : HttpResponses.error(
                                    StatusCodes.SERVICE_UNAVAILABLE, "the gateway or the store did not take it");
                });
    }

    private CompletionStage<HttpResponse> pauseGateway(ApiRequest request, boolean paused) {
        return pause(
                request,
                Pauses.Kind.GATEWAY,
                String.valueOf(request.gateway(clusterAdmin.settings()).id()),
                paused);
    }

    private CompletionStage<HttpResponse> pauseLink(ApiRequest request, boolean paused) {
        String name = request.variable("name");
        if (clusterAdmin.settings().links().stream()
                .noneMatch(link -> link.name().equals(name))) {
            throw ApiError.notFound("there is no such link");
        }
        return pause(request, Pauses.Kind.LINK, name, paused);
    }

    private CompletionStage<HttpResponse> pause(ApiRequest request, Pauses.Kind kind, String name, boolean paused) {
        return clusterAdmin
                .orders()
                .pause(kind, name, paused, request.principal().name())
                .thenApply(reach -> {
                    audit(
                            request,
                            (paused ? "pause " : "resume ") + Words.of(kind) + " " + name,
                            reach.outcome(),
                            reach.silent());
                    return HttpResponses.json(new PauseDone(paused, reach.silent(), reach.unsaved()));
                });
    }

    private CompletionStage<HttpResponse> purgeOne(ApiRequest request) {
        GatewaySettings gateway = request.gateway(clusterAdmin.settings());
        Subscriber subscriber = gateway.transport().subscriber(Bytes.utf8(request.variable("subscriber")));
        if (subscriber == null) throw ApiError.badRequest("that is not an address on " + gateway.service());
        return purge(request, gateway, subscriber.toString());
    }

    private CompletionStage<HttpResponse> purge(ApiRequest request, GatewaySettings gateway, String subscriber) {
        // Reject all parameters. Otherwise ?subscriber=7034, meant for one queue, would empty every queue.
        request.allowOnly();
        return clusterAdmin
                .ask(new AdminRequest.Purge(gateway.id(), subscriber))
                .thenApply(replies -> {
                    long purged = replies.answers()
                            .mapToLong(AdminRequest.Count::count)
                            .sum();
                    audit(
                            request,
                            "purge " + (subscriber.isEmpty() ? "*" : subscriber) + " " + gateway.id(),
                            purged + " dropped",
                            replies.silent());
                    return HttpResponses.json(new Purged(purged, replies.silent()));
                });
    }

    private CompletionStage<HttpResponse> reload(ApiRequest request) {
        return clusterAdmin.ask(new AdminRequest.Reload()).thenApply(replies -> {
            List<NodeReload> nodes = replies.all().stream()
                    .map(reply -> {
                        List<String> faults = reply.answer()
                                .map(AdminRequest.Faults::faults)
                                .orElse(List.of("the node did not answer"));
                        return new NodeReload(reply.node(), faults.isEmpty(), faults);
                    })
                    .toList();
            long applied = nodes.stream().filter(NodeReload::applied).count();
            Optional<String> difference = differenceOf(replies);
            audit(
                    request,
                    "reload",
                    "applied on " + applied + " of " + nodes.size()
                            + difference.map(it -> "; " + it).orElse(""),
                    replies.silent());
            List<String> warnings = new ArrayList<>(difference.stream().toList());
            if (clusterAdmin.settings().node().sharesConfig()) {
                warnings.add("applications, links, cells and directory were not read from the files; change them"
                        + " with config apply");
            }
            return HttpResponses.json(new Reloaded(applied == nodes.size(), difference.isPresent(), warnings, nodes))
                    .withStatus(applied == nodes.size() ? StatusCodes.OK : StatusCodes.CONFLICT);
        });
    }

    private static Optional<String> differenceOf(Replies<AdminRequest.Faults> replies) {
        Map<String, List<String>> nodesBySettings = new LinkedHashMap<>();
        for (Replies.Reply<AdminRequest.Faults> reply : replies.all()) {
            reply.answer()
                    .map(AdminRequest.Faults::fingerprint)
                    .ifPresent(settings -> nodesBySettings
                            .computeIfAbsent(settings, first -> new ArrayList<>())
                            .add(reply.node()));
        }
        if (nodesBySettings.size() < 2) return Optional.empty();
        return Optional.of("the nodes route by different settings: "
                + nodesBySettings.values().stream()
                        .map(same -> String.join(" and ", same))
                        .collect(joining(", against ")));
    }

    private void audit(ApiRequest request, String action, String outcome, List<String> silent) {
        request.audit(clusterAdmin.audit(), action, outcome, silent);
    }

    private CompletionStage<HttpResponse> outlets(ApiRequest request) {
        request.allowOnly();
        return CompletableFuture.completedFuture(HttpResponses.json(OutletsView.of(clusterAdmin.settings())));
    }

    private CompletionStage<HttpResponse> audited(ApiRequest request) {
        request.allowOnly("limit");
        int limit = request.limit(100, 1000);
        return clusterAdmin
                .ask(new AdminRequest.Audit(limit))
                .thenApply(replies -> HttpResponses.json(new Audited(
                        // Nodes on one machine may share an audit file, so remove duplicates.
                        replies.answers()
                                .flatMap(answer -> answer.entries().stream())
                                .distinct()
                                .sorted(Comparator.comparing(AuditLog.Entry::time)
                                        .reversed())
                                .limit(limit)
                                .toList(),
                        replies.silent())));
    }
}
