package dataswitch.config;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.location.MlpListener;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Service;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The settings of the node's process, as opposed to its gateways and routes.
 *
 * @param cluster absent for a cluster of one
 * @param memoryBytes the budget for waiting telegrams, subscriber actors and telegrams still being read
 * @param idleTime how long a subscriber with an empty queue stays in memory
 * @param maxSenders how many senders each table of reply ports or rate limits remembers
 * @param sharesConfig whether the applications, links, cells and directory come from the cluster, and not from the file
 */
public record NodeSettings(
        AdminSettings admin,
        Optional<MlpListener> mlp,
        Optional<ClusterSettings> cluster,
        StoreSettings store,
        long memoryBytes,
        int ioThreads,
        Duration drainTime,
        Duration idleTime,
        int maxSenders,
        boolean sharesConfig,
        SourceLocation origin) {
    /** The name by which operators know the node. */
    public String name() {
        return cluster.map(settings -> settings.listen().toString()).orElse("local");
    }

    /** Returns the node's own listeners: admin, cluster and MLP. Gateways and links have theirs elsewhere. */
    public List<Listener> listeners() {
        List<Listener> listeners = new ArrayList<>(List.of(admin.listener()));
        cluster.ifPresent(settings -> listeners.add(new Listener(Service.TCP, settings.listen(), origin)));
        mlp.ifPresent(settings -> listeners.add(settings.listener()));
        return listeners;
    }
}
