package dataswitch.config.read;

import dataswitch.config.ClusterSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.StoreSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Service;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks the gateways against each other, and against the node's cluster. */
record GatewayChecks(List<ConfigError> errors) {
    void check(NodeSettings node, Collection<GatewaySettings> gateways, List<Listener> listeners) {
        if (node.cluster().isPresent()) gateways.forEach(gateway -> rejectInCluster(gateway, node.store()));
        rejectAmbiguous(gateways);
        rejectCollisions(listeners);
    }

    private void rejectInCluster(GatewaySettings gateway, StoreSettings store) {
        boolean stores = gateway.storeAndForward().isPresent();
        String name = "gateway " + gateway.id();
        if (stores && !store.isPostgres()) {
            errors.add(new ConfigError(
                    gateway.origin(),
                    name + " has store-and-forward, but the nodes of a cluster cannot share SQLite",
                    "Set store.url to a PostgreSQL database."));
        }
        if (stores && gateway.transport().repliesToSenderPort()) {
            errors.add(new ConfigError(
                    gateway.origin(),
                    name + " has store-and-forward and reply-to = sender-port, which a cluster cannot combine",
                    "Remove one of them."));
        }
        if (!stores && gateway.maxSize() > ClusterSettings.MAX_TELEGRAM_BYTES) {
            errors.add(new ConfigError(
                    gateway.origin(),
                    name + " allows telegrams that are too long to pass between nodes",
                    "Lower max-size to 512KiB, or add store-and-forward."));
        }
    }

    private void rejectAmbiguous(Collection<GatewaySettings> gateways) {
        List<GatewaySettings> earlier = new ArrayList<>();
        for (GatewaySettings gateway : gateways) {
            if (gateway.transport().links().isEmpty()) continue;
            earlier.stream()
                    .filter(other -> gateway.transport().competesWith(other.transport())
                            && gateway.subscribers().overlaps(other.subscribers()))
                    .findFirst()
                    .ifPresent(other -> errors.add(new ConfigError(
                            gateway.origin(),
                            "gateways " + other.id() + " (" + other.origin() + ") and " + gateway.id()
                                    + " would take the same messages",
                            ambiguityCure(gateway.service()))));
            earlier.add(gateway);
        }
    }

    private static String ambiguityCure(Service service) {
        List<String> selectors = Transports.of(service).gatewaySelectors();
        return "Give them different " + (selectors.isEmpty() ? "" : String.join(", ", selectors) + " or ")
                + "links, or subscribers that do not overlap.";
    }

    private void rejectCollisions(List<Listener> listeners) {
        Map<Integer, List<Listener>> earlierByPort = new HashMap<>();
        for (Listener listener : listeners) {
            List<Listener> earlier =
                    earlierByPort.computeIfAbsent(listener.endpoint().port(), port -> new ArrayList<>());
            earlier.stream()
                    .filter(listener::collidesWith)
                    .findFirst()
                    .ifPresent(other -> errors.add(new ConfigError(
                            listener.origin(),
                            listener + " is taken by the listener on " + other.endpoint() + " (" + other.origin() + ")",
                            "Give one of them another address or port.")));
            earlier.add(listener);
        }
    }
}
