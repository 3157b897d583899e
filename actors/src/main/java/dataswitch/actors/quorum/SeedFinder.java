package dataswitch.actors.quorum;

import dataswitch.actors.health.PeriodicTask;
import dataswitch.config.ClusterSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Knows the seeds: from the settings, or from DNS. A look-up may block, so it has a thread of its own. */
final class SeedFinder implements AutoCloseable {
    private final RateLimitedLog log = new RateLimitedLog(SeedFinder.class, System::nanoTime);
    private final Optional<PeriodicTask> lookUps;
    private volatile SeedList seeds;
    private List<String> lastAnswer = List.of();

    SeedFinder(ClusterSettings settings, FailureListener failures) {
        if (settings.discovery() instanceof ClusterSettings.Dns dns) {
            seeds = new SeedList(List.of(), dns.minNodes());
            lookUps = Optional.of(new PeriodicTask(
                    "dataswitch-dns", Duration.ofSeconds(1), failures, () -> refresh(dns, settings.listen())));
        } else {
            List<Endpoint> listed = ((ClusterSettings.Seeds) settings.discovery()).nodes();
            seeds = new SeedList(
                    listed.stream().map(Endpoint::toString).distinct().toList(), 1);
            lookUps = Optional.empty();
        }
    }

    SeedList seeds() {
        return seeds;
    }

    /** An answer counts when DNS has given it twice. It is sorted, so that all nodes agree on which comes first. */
    private void refresh(ClusterSettings.Dns dns, Endpoint own) {
        List<String> answer = lookUp(dns.name(), own);
        boolean isStable = answer.equals(lastAnswer);
        lastAnswer = answer;
        if (answer.size() >= dns.minNodes()) {
            if (isStable) seeds = new SeedList(answer, dns.minNodes());
        } else if (seeds.nodes().isEmpty()) {
            log.warn(() -> dns.name() + " has " + answer.size() + " of the " + dns.minNodes()
                    + " addresses that cluster.min-nodes asks for");
        }
    }

    private static List<String> lookUp(String name, Endpoint own) {
        try {
            return Stream.of(InetAddress.getAllByName(name))
                    .map(IpAddress::of)
                    .filter(own::speaksVersionOf)
                    .distinct()
                    .sorted()
                    .map(host -> new Endpoint(host, own.port()).toString())
                    .toList();
        } catch (UnknownHostException e) {
            return List.of();
        }
    }

    @Override
    public void close() {
        lookUps.ifPresent(PeriodicTask::close);
    }
}
