package dataswitch.node.shared;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.config.Refusal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.rules.DeliveryRules;
import dataswitch.config.rules.LocalAddresses;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.JournalFilter;
import dataswitch.node.admin.JournalSearch;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.TraceFilter;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the recent traffic in the journal that went well, and that new settings would drop. It blocks. */
public final class TrafficImpact {
    private static final Duration PERIOD = Duration.ofHours(1);
    private static final int MAX_COPIES = 10_000;
    private static final int MAX_LISTED = 100;

    /** Copies between the same two addresses. */
    public record Loss(String from, String to, String reason, String cause, int copies) {}

    /** {@code since} is the time of the oldest copy that was looked at, or null if there was none. */
    public record Result(int checkedCopies, @Nullable String since, int droppedCopies, List<Loss> dropped) {}

    private record Verdict(String from, String to, Refusal refusal) {}

    private final SwitchSettings before;
    private final SwitchSettings after;
    private final Router oldRouter;
    private final Router newRouter;

    private TrafficImpact(SwitchSettings before, SwitchSettings after) {
        this.before = before;
        this.after = after;
        this.oldRouter = new Router(before, new LocalAddresses(), Router.ReplyPorts.NONE);
        this.newRouter = new Router(after, new LocalAddresses(), Router.ReplyPorts.NONE);
    }

    static Result of(ClusterAdminService cluster, SwitchSettings after) {
        if (cluster.settings().journal().keep().isEmpty()) return new Result(0, null, 0, List.of());
        long nowNs = MILLISECONDS.toNanos(cluster.clock().millis() + 1);
        JournalFilter filter =
                new JournalFilter(Principal.LOCAL, Filter.ALL, "", null, nowNs - PERIOD.toNanos(), nowNs);
        List<JournalView.Entry> entries = new JournalSearch(
                        cluster,
                        filter,
                        new TraceFilter(cluster.settings(), Principal.LOCAL, Filter.ALL),
                        new JournalSearch.Page(null, null, MAX_COPIES, false))
                .run()
                .entries();
        TrafficImpact impact = new TrafficImpact(cluster.settings(), after);
        Map<Verdict, Integer> counts = new LinkedHashMap<>();
        entries.stream()
                .flatMap(entry -> Stream.ofNullable(impact.verdictOn(entry)))
                .forEach(verdict -> counts.merge(verdict, 1, Integer::sum));
        return new Result(
                entries.size(),
                entries.isEmpty() ? null : entries.get(entries.size() - 1).time(),
                counts.values().stream().mapToInt(Integer::intValue).sum(),
                counts.entrySet().stream()
                        .sorted(Map.Entry.<Verdict, Integer>comparingByValue().reversed())
                        .limit(MAX_LISTED)
                        .map(it -> new Loss(
                                it.getKey().from,
                                it.getKey().to,
                                it.getKey().refusal.reason().toString(),
                                it.getKey().refusal.cause(),
                                it.getValue()))
                        .toList());
    }

    private @Nullable Verdict verdictOn(JournalView.Entry entry) {
        Address source = addressOf(entry.source());
        Address destination = addressOf(entry.destination());
        if (source == null
                || entry.drop() != null
                || TelegramId.parse(entry.id()).map(TelegramIds::isOwn).orElse(true)) {
            return null;
        }
        Refusal refusal = refusalOf(source, destination, entry.size());
        return refusal == null
                ? null
                : new Verdict(source.toString(), destination == null ? "" : destination.toString(), refusal);
    }

    private @Nullable Address addressOf(@Nullable EndpointView end) {
        GatewaySettings gateway =
                end == null || end.gateway() == null ? null : before.gateways().get(end.gateway());
        Subscriber subscriber =
                end == null || gateway == null ? null : gateway.service().restored(Bytes.utf8(end.subscriber()));
        return subscriber == null || gateway == null ? null : new Address(subscriber, gateway.id());
    }

    /**
     * The journal does not say whether a telegram had a header. A copy that a route explains is taken to have had none.
     */
    private @Nullable Refusal refusalOf(Address source, @Nullable Address destination, int size) {
        GatewaySettings from = after.gateways().get(source.port());
        if (from == null) return Refusal.UNKNOWN_PORT;
        if (!from.service().has(source.subscriber()) || !from.subscribers().contains(source.subscriber())) {
            return Refusal.UNKNOWN_SENDER;
        }
        if (destination == null) return null;
        GatewaySettings to = after.gateways().get(destination.port());
        if (routed(oldRouter, requireNonNull(before.gateways().get(source.port())), source)
                .anyMatch(destination::equals)) {
            if (routed(newRouter, from, source).noneMatch(destination::equals)) return Refusal.NO_ROUTE;
        } else if (from.routing() == GatewaySettings.Routing.SWITCH
                && from.handler().isEmpty()) {
            return Refusal.HEADER_FORBIDDEN;
        }
        if (to == null) return Refusal.UNKNOWN_PORT;
        if (!to.service().has(destination.subscriber())) return Refusal.NOT_AN_ADDRESS;
        return size > Math.min(from.maxSize(), to.maxSize())
                ? Refusal.TOO_LONG
                : DeliveryRules.refusalOf(from, to, destination.subscriber());
    }

    private static Stream<Address> routed(Router router, GatewaySettings gateway, Address source) {
        return router.routesFrom(gateway, source, 0).stream().flatMap(route -> route.destinations().stream());
    }
}
