package dataswitch.node.admin;

import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Remembers a gateway's counters at the moment when it moves to another application. The ledger's counters run on, and
 * the new application must not see the traffic of the old one in them.
 */
final class GatewayHandovers {
    private final Map<String, String> lastOwners = new HashMap<>();
    private final Map<String, CounterSnapshot> atHandover = new HashMap<>();

    synchronized void onConfigured(SwitchSettings settings, List<CounterSnapshot> counters) {
        Set<String> moved = new HashSet<>();
        for (GatewaySettings gateway : settings.gateways().values()) {
            String id = String.valueOf(gateway.id());
            String lastOwner = lastOwners.put(id, gateway.application().name());
            if (lastOwner != null && !lastOwner.equals(gateway.application().name())) moved.add(id);
        }
        counters.stream().filter(it -> moved.contains(it.gateway())).forEach(it -> atHandover.put(it.gateway(), it));
    }

    synchronized List<CounterSnapshot> countedForEarlierOwners() {
        return List.copyOf(atHandover.values());
    }
}
