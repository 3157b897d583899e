package dataswitch.config.rules;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Detects a loop: a destination that is one of this node's own listeners. */
public final class OwnListeners {
    /** Sorted, and in step with {@link #byPort}. Arrays, since a look-up for each telegram must not allocate. */
    private final int[] ports;

    private final Listener[][] byPort;
    private final Predicate<IpAddress> isLocal;

    /** {@code isLocal} tests for this machine's addresses, because a wildcard listener receives on all of them. */
    public OwnListeners(List<Listener> listeners, Predicate<IpAddress> isLocal) {
        SortedMap<Integer, List<Listener>> sorted = listeners.stream()
                .collect(Collectors.groupingBy(
                        listener -> listener.endpoint().port(), TreeMap::new, Collectors.toList()));
        this.ports = sorted.keySet().stream().mapToInt(Integer::intValue).toArray();
        this.byPort = sorted.values().stream()
                .map(same -> same.toArray(Listener[]::new))
                .toArray(Listener[][]::new);
        this.isLocal = isLocal;
    }

    public boolean includes(Service protocol, Subscriber subscriber, int port) {
        int index = Arrays.binarySearch(ports, port);
        if (index < 0 || !(subscriber instanceof IpAddress address)) return false;
        for (Listener listener : byPort[index]) {
            if (listener.protocol() == protocol && receivesAt(listener.endpoint(), address)) return true;
        }
        return false;
    }

    private boolean receivesAt(Endpoint endpoint, IpAddress address) {
        return endpoint.host().isWildcard()
                ? endpoint.speaksVersionOf(address) && isLocal.test(address)
                : endpoint.host().equals(address);
    }
}
