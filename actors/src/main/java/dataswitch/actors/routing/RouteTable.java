package dataswitch.actors.routing;

import dataswitch.config.RouteSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Switch routes, indexed so that a route per subscriber costs one look-up however many there are. */
final class RouteTable {
    private final Map<Address, List<RouteSettings>> bySender = new HashMap<>();
    private final Map<Integer, PatternRoutes> patternsByGateway = new HashMap<>();

    /**
     * A shortcut for senders that have exactly one route. In a large table, each reference that is followed is a cache
     * miss.
     */
    private final Map<Address, List<Address>> soleDestinations = new HashMap<>();

    RouteTable(List<RouteSettings> routes) {
        Map<Integer, List<RouteSettings>> patterns = new HashMap<>();
        for (RouteSettings route : routes) {
            if (route.senders() instanceof SubscriberPattern.Exact exact) {
                bySender.computeIfAbsent(new Address(exact.subscriber(), route.gatewayId()), key -> new ArrayList<>(1))
                        .add(route);
            } else {
                patterns.computeIfAbsent(route.gatewayId(), key -> new ArrayList<>())
                        .add(route);
            }
        }
        patterns.forEach((gateway, found) -> patternsByGateway.put(gateway, new PatternRoutes(found)));
        bySender.forEach((source, found) -> {
            if (found.size() == 1 && found.get(0).radioServices().isEmpty() && !patterns.containsKey(source.port())) {
                soleDestinations.put(
                        new Address(source.subscriber(), source.port()),
                        List.copyOf(found.get(0).destinations()));
            }
        });
    }

    List<RouteSettings> matching(Address source, RadioService service) {
        List<RouteSettings> matching = new ArrayList<>(bySender.getOrDefault(source, List.of()));
        PatternRoutes patterns = patternsByGateway.get(source.port());
        if (patterns != null) patterns.addMatching(source.subscriber(), matching);
        for (int i = matching.size() - 1; i >= 0; i--) {
            Set<RadioService> wanted = matching.get(i).radioServices();
            if (!wanted.isEmpty() && !wanted.contains(service)) matching.remove(i);
        }
        return matching;
    }

    /** Returns each destination once, however many matching routes name it. */
    Collection<Address> destinations(Address source, RadioService service) {
        List<Address> sole = soleDestinations.get(source);
        if (sole != null) return sole;
        List<RouteSettings> matching = matching(source, service);
        if (matching.size() == 1) return matching.get(0).destinations();
        Set<Address> destinations = new LinkedHashSet<>();
        for (RouteSettings route : matching) destinations.addAll(route.destinations());
        return destinations;
    }

    /** For a gateway with a handler. Returns each destination once, of either the raw routes or the other routes. */
    static Collection<Address> destinationsOf(List<RouteSettings> matching, boolean raw) {
        if (matching.size() == 1) {
            return matching.get(0).raw() == raw ? matching.get(0).destinations() : List.of();
        }
        Set<Address> destinations = new LinkedHashSet<>();
        for (RouteSettings route : matching) {
            if (route.raw() == raw) destinations.addAll(route.destinations());
        }
        return destinations;
    }
}
