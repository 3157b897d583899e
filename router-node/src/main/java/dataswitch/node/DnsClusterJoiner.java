package dataswitch.node;

import dataswitch.config.ClusterSettings;
import dataswitch.config.pekko.PekkoSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.RateLimitedLog;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.cluster.typed.JoinSeedNodes;

/**
 * Starts joining the cluster: through DNS, or alone if no cluster is configured. With a list of seeds, Pekko joins by
 * itself.
 */
final class DnsClusterJoiner {
    private final Cluster cluster;
    private final Optional<ClusterSettings> settings;
    private final RateLimitedLog log = new RateLimitedLog(DnsClusterJoiner.class, System::nanoTime);
    private List<IpAddress> lastAnswer = List.of();
    private List<IpAddress> tried = List.of();

    DnsClusterJoiner(ActorSystem<?> system, Optional<ClusterSettings> settings) {
        this.cluster = Cluster.get(system);
        this.settings = settings;
        if (settings.isEmpty()) {
            cluster.manager().tell(Join.create(cluster.selfMember().address()));
        }
    }

    /**
     * Call this once a second until the node has joined. When DNS has given the same answer twice, those addresses
     * become the seeds. They are sorted, so that all nodes agree on which node may found the cluster.
     */
    void tryJoin() {
        if (!(settings.map(ClusterSettings::discovery).orElse(null) instanceof ClusterSettings.Dns dns)) return;
        Endpoint own = settings.orElseThrow().listen();
        List<IpAddress> answer = lookUp(dns.name(), own);
        boolean stable = answer.equals(lastAnswer);
        lastAnswer = answer;
        if (answer.size() < dns.minNodes()) {
            log.warn(() -> dns.name() + " has " + answer.size() + " of the " + dns.minNodes()
                    + " addresses that cluster.min-nodes asks for");
        } else if (stable && !answer.equals(tried)) {
            tried = answer;
            cluster.manager()
                    .tell(new JoinSeedNodes(answer.stream()
                            .map(host ->
                                    AddressFromURIString.parse(PekkoSettings.address(new Endpoint(host, own.port()))))
                            .toList()));
        }
    }

    private static List<IpAddress> lookUp(String name, Endpoint own) {
        try {
            return Stream.of(InetAddress.getAllByName(name))
                    .map(IpAddress::of)
                    .filter(own::speaksVersionOf)
                    .distinct()
                    .sorted()
                    .toList();
        } catch (UnknownHostException e) {
            return List.of();
        }
    }
}
