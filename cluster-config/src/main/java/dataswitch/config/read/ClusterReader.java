package dataswitch.config.read;

import dataswitch.config.ClusterSettings;
import dataswitch.config.StoreSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.tls.KeyStores;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads the {@code cluster} block. */
final class ClusterReader {
    private static final int DEFAULT_PORT = 17_355;

    private ClusterReader() {}

    static Optional<ClusterSettings> read(Section cluster, StoreSettings store) {
        Optional<Value> listenValue = cluster.require("listen", "listen = \"192.0.2.11:17355\"");
        Optional<Endpoint> listen = listenValue.flatMap(ClusterReader::endpoint);
        Optional<ClusterSettings.Discovery> discovery = cluster.has("dns") ? dns(cluster) : seeds(cluster);
        Optional<Value> tlsValue = cluster.get("tls");
        Optional<ClusterSettings.Tls> tls = tlsValue.flatMap(Value::section).flatMap(ClusterReader::tls);
        boolean insecure = cluster.only(tlsValue.isEmpty(), "insecure", "the cluster has TLS")
                .flatMap(Value::onOff)
                .orElse(false);
        boolean hasArbiter =
                cluster.get("arbiter").flatMap(it -> arbiter(it, store)).orElse(false);
        if (hasArbiter
                && discovery.orElse(null) instanceof ClusterSettings.Seeds seeds
                && listen.filter(own -> !seeds.nodes().contains(own)).isPresent()) {
            listenValue.ifPresent(it -> it.fault("with an arbiter, every node must be a seed", "Add it to seeds."));
        }
        cluster.rejectUnknownKeys();
        if (tlsValue.isEmpty()
                && !insecure
                && listen.filter(endpoint -> !endpoint.host().isLoopback()).isPresent()) {
            listenValue.ifPresent(it -> it.fault(
                    "without TLS, anyone who reaches this address can join the cluster and read its telegrams",
                    "Add a tls block (see dataswitch certificates), or write insecure = true."));
        }
        return listen.flatMap(endpoint -> discovery.map(how -> new ClusterSettings(endpoint, how, tls, hasArbiter)));
    }

    private static Optional<Boolean> arbiter(Value value, StoreSettings store) {
        return value.text().flatMap(text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "off", "false", "none" -> Optional.of(false);
            case "store" ->
                store.isPostgres()
                        ? Optional.of(true)
                        : value.fault("the arbiter is the store's PostgreSQL, and there is none", "Set store.url.");
            default -> value.fault("arbiter cannot be " + text, "Write store or off.");
        });
    }

    private static Optional<Endpoint> endpoint(Value value) {
        return value.parsed(
                text -> {
                    Endpoint endpoint = Endpoint.parse(text, OptionalInt.of(DEFAULT_PORT));
                    if (!endpoint.host().isUnicast()) {
                        throw new IllegalArgumentException(
                                "the nodes know each other by this address, so it must name one host");
                    }
                    return endpoint;
                },
                "Write \"address:port\", as in \"192.0.2.11:17355\".");
    }

    private static Optional<ClusterSettings.Discovery> seeds(Section cluster) {
        return cluster.require("seeds", "seeds = [\"192.0.2.11:17355\", \"192.0.2.12:17355\"], or name a dns")
                .flatMap(it -> it.listOf(ClusterReader::endpoint))
                .map(ClusterSettings.Seeds::new);
    }

    private static Optional<ClusterSettings.Discovery> dns(Section cluster) {
        cluster.only(false, "seeds", "the nodes are found by dns");

        int minNodes =
                cluster.get("min-nodes").flatMap(it -> it.integer(1, 100)).orElse(2);
        return cluster.get("dns")
                .flatMap(it -> it.parsed(
                        text -> {
                            if (!text.matches("[\\w.-]{1,253}")) {
                                throw new IllegalArgumentException("it is not a host name");
                            }
                            return new ClusterSettings.Dns(text, minNodes);
                        },
                        "Write a name that has the address of every node."));
    }

    private static Optional<ClusterSettings.Tls> tls(Section tls) {
        Optional<Value> keyValue = tls.require("key-store", "key-store = \"node1.p12\"");
        Optional<Path> keyStore = keyValue.flatMap(Value::file);
        Optional<Path> trustStore = tls.get("trust-store").flatMap(Value::file).or(() -> keyStore);
        Optional<Secret> password =
                tls.require("password", "password = ${CLUSTER_PASSWORD}").flatMap(Value::secret);
        tls.rejectUnknownKeys();
        if (keyStore.isEmpty() || password.isEmpty()) return Optional.empty();
        ClusterSettings.Tls settings =
                new ClusterSettings.Tls(keyStore.get(), trustStore.orElseThrow(), password.get());
        KeyStores.problem(keyStore.get(), trustStore, password.get())
                .ifPresent(problem -> keyValue.orElseThrow()
                        .fault(problem, "Correct it, or make a new one with dataswitch certificates."));
        return Optional.of(settings);
    }
}
