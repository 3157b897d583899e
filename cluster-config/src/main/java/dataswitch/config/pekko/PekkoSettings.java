package dataswitch.config.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dataswitch.config.ClusterSettings;
import dataswitch.config.NodeSettings;
import dataswitch.protocol.IpAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The Pekko configuration of a node. */
public final class PekkoSettings {
    private static final String CLUSTER_NAME = "dataswitch";

    private PekkoSettings() {}

    /** System properties come first, so that {@code JAVA_OPTS=-Dpekko...} can tune what the settings do not cover. */
    public static Config of(NodeSettings node) {
        Config base = resource("pekko.conf");
        return ConfigFactory.load(node.cluster()
                .map(cluster ->
                        of(cluster).withFallback(resource("pekko-cluster.conf")).withFallback(base))
                .orElse(base));
    }

    /** Returns the Pekko address of the node that has this {@code cluster.listen}. */
    public static String address(String node) {
        return "pekko://" + CLUSTER_NAME + "@" + node;
    }

    private static Config resource(String name) {
        return ConfigFactory.parseResources(PekkoSettings.class, "/dataswitch/config/" + name);
    }

    private static Config of(ClusterSettings cluster) {
        IpAddress host = cluster.listen().host();
        Map<String, String> values = new HashMap<>();
        values.put("pekko.remote.artery.canonical.hostname", host.isV4() ? host.toString() : "[" + host + "]");
        values.put(
                "pekko.remote.artery.canonical.port",
                String.valueOf(cluster.listen().port()));
        // Connect from the node's own cluster address, so that a firewall sees the address that it expects.
        values.put("pekko.remote.artery.advanced.tcp.outbound-client-hostname", host.toString());
        cluster.tls().ifPresent(tls -> {
            String engine = "pekko.remote.artery.ssl.config-ssl-engine.";
            values.put("pekko.remote.artery.transport", "tls-tcp");
            values.put(engine + "key-store", tls.keyStore().toString());
            values.put(engine + "trust-store", tls.trustStore().toString());
            for (String key : List.of("key-store-password", "key-password", "trust-store-password")) {
                values.put(engine + key, tls.password().reveal());
            }
        });

        Config own = ConfigFactory.parseMap(values);
        return cluster.hasArbiter() ? own.withFallback(resource("pekko-arbiter.conf")) : own;
    }

    /**
     * Pekko's remoting cannot be turned off, but it refuses a peer that uses the wrong system name. So a cluster of one
     * gets a random name, which keeps other programs on the host out.
     */
    public static String systemName(NodeSettings node) {
        return node.cluster().isPresent() ? CLUSTER_NAME : CLUSTER_NAME + "-" + UUID.randomUUID();
    }
}
