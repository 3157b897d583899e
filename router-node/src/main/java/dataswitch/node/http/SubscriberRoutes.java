package dataswitch.node.http;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.Directory;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.SubscriberSearch;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Says which subscribers a search text stands for, and which subscribers a gateway admits. */
record SubscriberRoutes(ClusterAdminService cluster) {
    /** A subscriber as one application knows it, with that application's gateways that admit it. */
    private record Match(
            String subscriber,
            String service,
            String application,
            @Nullable String name,
            List<String> groups,
            List<Integer> gateways) {}

    private record Matches(boolean understood, List<String> searchedFor, List<Match> subscribers, int total) {}

    private record Patterns(List<String> subscribers, int total) {}

    private record Owner(String application, Service service) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/subscribers", this::search),
                Operation.get("/gateways/{port}/subscribers", this::patterns));
    }

    private HttpResponse search(ApiRequest request) {
        request.allowOnly("subscriber", "gateway", "limit", "offset");
        SwitchSettings settings = cluster.settings();
        Filter filter = request.filter(settings);
        SubscriberSearch search = new SubscriberSearch(settings, request.principal(), filter.subscriber());
        Map<Owner, List<GatewaySettings>> gateways = settings.gateways().values().stream()
                .filter(request.principal()::sees)
                .filter(it -> filter.gateway().isEmpty() || filter.gateway().equals(String.valueOf(it.id())))
                .collect(groupingBy(it -> new Owner(it.application().name(), it.service())));
        List<Match> matches = search.named().stream()
                .flatMap(subscriber -> gateways.entrySet().stream()
                        .flatMap(owned -> match(subscriber, owned.getKey(), owned.getValue(), settings).stream()))
                .sorted(Comparator.comparing(Match::subscriber)
                        .thenComparing(Match::service)
                        .thenComparing(Match::application))
                .toList();
        return HttpResponses.json(
                new Matches(search.isUnderstood(), search.readings(), page(matches, request), matches.size()));
    }

    private static Optional<Match> match(
            Subscriber subscriber, Owner owner, List<GatewaySettings> gateways, SwitchSettings settings) {
        if (!owner.service.has(subscriber)) return Optional.empty();
        List<Integer> admitting = gateways.stream()
                .filter(gateway -> gateway.subscribers().contains(subscriber))
                .map(GatewaySettings::id)
                .sorted()
                .toList();
        if (admitting.isEmpty()) return Optional.empty();
        Optional<Directory.Entry> entry = settings.directory().find(owner.application, subscriber);
        return Optional.of(new Match(
                subscriber.toString(),
                owner.service.toString(),
                owner.application,
                entry.map(Directory.Entry::name).filter(name -> !name.isEmpty()).orElse(null),
                entry.map(Directory.Entry::groups).orElse(List.of()),
                admitting));
    }

    private HttpResponse patterns(ApiRequest request) {
        request.allowOnly("limit", "offset");
        List<String> patterns = request.gateway(cluster.settings()).subscribersText();
        return HttpResponses.json(new Patterns(page(patterns, request), patterns.size()));
    }

    private static <T> List<T> page(List<T> all, ApiRequest request) {
        return all.stream()
                .skip(request.offset())
                .limit(request.limit(100, 1000))
                .toList();
    }
}
