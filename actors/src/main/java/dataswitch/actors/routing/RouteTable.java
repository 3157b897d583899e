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
    private final Map<Integer, List<RouteSettings>> widerByGateway = new HashMap<>();

    RouteTable(List<RouteSettings> routes) {
        for (RouteSettings route : routes) {
            if (route.senders() instanceof SubscriberPattern.Exact exact) {
                bySender.computeIfAbsent(new Address(exact.subscriber(), route.gateway()), key -> new ArrayList<>(1))
                        .add(route);
            } else {
                widerByGateway
                        .computeIfAbsent(route.gateway(), key -> new ArrayList<>())
                        .add(route);
            }
        }
    }

    List<RouteSettings> matching(Address source, RadioService service) {
        List<RouteSettings> matching = new ArrayList<>(bySender.getOrDefault(source, List.of()));
        for (RouteSettings route : widerByGateway.getOrDefault(source.port(), List.of())) {
            if (route.senders().matches(source.subscriber())) matching.add(route);
        }
        for (int i = matching.size() - 1; i >= 0; i--) {
            Set<RadioService> wanted = matching.get(i).radioServices();
            if (!wanted.isEmpty() && !wanted.contains(service)) matching.remove(i);
        }
        return matching;
    }

    /** Each destination once, however many matching routes name it. */
    Collection<Address> destinations(Address source, RadioService service) {
        List<RouteSettings> matching = matching(source, service);
        if (matching.size() == 1) return matching.get(0).destinations();
        Set<Address> destinations = new LinkedHashSet<>();
        for (RouteSettings route : matching) destinations.addAll(route.destinations());
        return destinations;
    }

    /** Of a gateway with a handler: each destination of the raw routes, or of the others, once. */
    Collection<Address> destinations(Address source, RadioService service, boolean raw) {
        Set<Address> destinations = new LinkedHashSet<>();
        for (RouteSettings route : matching(source, service)) {
            if (route.raw() == raw) destinations.addAll(route.destinations());
        }
        return destinations;
    }
}
