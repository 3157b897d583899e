package dataswitch.node.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import dataswitch.config.GatewaySettings;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.SourceLocation;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.SubscriberSearch;
import dataswitch.node.admin.TestTelegram;
import dataswitch.node.admin.TraceFilter;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.io.IOException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Serves the configured routing: the routing table, the directory, and where a telegram would go. */
record RoutingRoutes(ClusterAdminService clusterAdmin) {
    private record RouteView(
            String application,
            int gateway,
            String senders,
            List<EndpointView> destinations,
            boolean tracking,
            List<String> radioServices,
            String origin) {}

    private record AsWritten(SourceLocation origin, int gateway, String senders, List<Address> destinations) {}

    private record Routes(List<RouteView> routes, long total) {}

    private record DirectoryEntryView(
            String subscriber,
            String service,
            String name,
            List<String> groups,
            @Nullable String application,
            @Nullable String cell) {}

    /** The JSON body of a test telegram. The telegram is {@code text} followed by the bytes in {@code hex}. */
    private record TestTelegramBody(
            @Nullable String from,
            int sourcePort,
            @Nullable String text,
            @Nullable String hex) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/routes", this::routes),
                Operation.get("/directory", this::directory),
                new Operation("POST", "/explain", false, request -> {
                    SwitchSettings settings = clusterAdmin.settings();
                    return CompletableFuture.completedStage(HttpResponses.json(testTelegramOf(request, settings)
                            .explainBesideTraffic(
                                    settings, clusterAdmin.operations().blocked())));
                }));
    }

    private HttpResponse routes(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "limit", "offset");
        SwitchSettings settings = clusterAdmin.settings();
        Filter filter = request.filter(settings);
        TraceFilter traceFilter = new TraceFilter(settings, request.principal(), filter);
        // A group has a route for each member, but is shown once.
        Set<AsWritten> shown = new HashSet<>();
        List<RouteSettings> found = settings.routes().stream()
                .filter(route -> traceFilter.sees(route.gatewayId()))
                .filter(route -> startsAt(route, filter, traceFilter.subscribers(), settings)
                        || route.destinations().stream().anyMatch(traceFilter::wants))
                .filter(route -> shown.add(
                        new AsWritten(route.origin(), route.gatewayId(), route.sendersText(), route.destinations())))
                .toList();
        return HttpResponses.json(new Routes(
                found.stream()
                        .skip(request.offset())
                        .limit(request.limit(1000, 10_000))
                        .map(route -> new RouteView(
                                requireNonNull(settings.gateways().get(route.gatewayId()))
                                        .application()
                                        .name(),
                                route.gatewayId(),
                                route.sendersText(),
                                route.destinations().stream()
                                        .map(to -> EndpointView.of(to, settings, request.principal()))
                                        .toList(),
                                !route.raw(),
                                route.radioServices().stream()
                                        .map(Object::toString)
                                        .sorted()
                                        .toList(),
                                route.origin().toString()))
                        .toList(),
                found.size()));
    }

    private static boolean startsAt(
            RouteSettings route, Filter filter, SubscriberSearch search, SwitchSettings settings) {
        if (!filter.gateway().isEmpty() && !filter.gateway().equals(String.valueOf(route.gatewayId()))) return false;
        if (filter.subscriber().isEmpty() || filter.subscriber().equalsIgnoreCase(route.sendersText())) return true;
        GatewaySettings gateway = requireNonNull(settings.gateways().get(route.gatewayId()));
        Predicate<Subscriber> isSender = sender -> gateway.service().has(sender)
                && gateway.subscribers().contains(sender)
                && route.senders().matches(sender);
        // A group has a route for each member, so look that member up and do not try every match in turn.
        return route.senders() instanceof SubscriberPattern.Exact exact
                ? search.matches(exact.subscriber()) && isSender.test(exact.subscriber())
                : search.named().stream().anyMatch(isSender);
    }

    private HttpResponse directory(ApiRequest request) {
        request.allowOnly("format");
        SwitchSettings settings = clusterAdmin.settings();
        List<GatewaySettings> own = settings.gateways().values().stream()
                .filter(request.principal()::sees)
                .toList();
        Stream<DirectoryEntryView> entries = settings.directory().entries().stream()
                .filter(entry -> request.principal().seesAll()
                        || entry.application()
                                .map(request.principal()::sees)
                                .orElseGet(() -> own.stream()
                                        .anyMatch(gateway -> gateway.service().has(entry.subscriber())
                                                && gateway.subscribers().contains(entry.subscriber()))))
                .map(entry -> new DirectoryEntryView(
                        entry.subscriber().toString(),
                        Service.of(entry.subscriber()).toString(),
                        entry.name(),
                        entry.groups(),
                        entry.application().orElse(null),
                        entry.cell().orElse(null)));
        if (!request.wantsCsv()) return HttpResponses.jsonList("entries", entries);
        return HttpResponses.csv(
                "directory",
                List.of("subscriber", "service", "name", "groups", "application", "cell"),
                entries.map(it -> List.of(
                        it.subscriber,
                        it.service,
                        it.name,
                        String.join(" ", it.groups),
                        Objects.toString(it.application, ""),
                        Objects.toString(it.cell, ""))));
    }

    static TestTelegram testTelegramOf(ApiRequest request, SwitchSettings settings) {
        TestTelegramBody written = read(request.body());
        if (written.text == null && written.hex == null) throw ApiError.badRequest("give text, hex or both");
        String hex = requireNonNullElse(written.hex, "").replaceAll("\\s", "");
        if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw ApiError.badRequest("hex takes pairs of hex digits, such as 0A1F");
        }
        try {
            return TestTelegram.of(
                    settings,
                    request.principal(),
                    requireNonNullElse(written.from, ""),
                    written.sourcePort,
                    Bytes.utf8(requireNonNullElse(written.text, "")).concat(Bytes.hex(hex)));
        } catch (IllegalArgumentException e) {
            throw ApiError.badRequest(String.valueOf(e.getMessage()));
        }
    }

    private static TestTelegramBody read(Bytes body) {
        ApiError unreadable = ApiError.badRequest(
                "the body must be JSON like {\"from\": \"127.0.0.2 6400\", \"text\": \"<7034 130>hello\"}");
        try {
            return Optional.ofNullable(Json.MAPPER
                            .readerFor(TestTelegramBody.class)
                            .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                            .<TestTelegramBody>readValue(body.toArray()))
                    .orElseThrow(() -> unreadable);
        } catch (UnrecognizedPropertyException e) {
            throw ApiError.badRequest(
                    "there is no field " + e.getPropertyName() + "; the fields are from, source_port, text and hex");
        } catch (IOException e) {
            throw unreadable;
        }
    }
}
