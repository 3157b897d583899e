package dataswitch.loadtest.replay;

import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a replay has sent: how much from each sender, and in each second. */
public final class PlayedTelegrams {
    /** A sender as the switch sees it. The address is empty where the operating system has chosen it. */
    record Sender(Service service, String address) {}

    private record From(Service service, Subscriber address) {}

    private final Map<From, Long> bySender = new HashMap<>();
    private final NavigableMap<Long, Long> bySecond = new TreeMap<>();

    void add(Service service, Subscriber sender, long elapsedNs) {
        bySender.merge(new From(service, sender), 1L, Long::sum);
        bySecond.merge(Duration.ofNanos(elapsedNs).toSeconds(), 1L, Long::sum);
    }

    Map<Sender, Long> bySender() {
        Map<Sender, Long> counts = new HashMap<>();
        bySender.forEach((from, count) -> counts.merge(
                new Sender(
                        from.service,
                        from.address instanceof IpAddress ip && ip.isWildcard() ? "" : from.address.toString()),
                count,
                Long::sum));
        return counts;
    }

    NavigableMap<Long, Long> bySecond() {
        return bySecond;
    }
}
