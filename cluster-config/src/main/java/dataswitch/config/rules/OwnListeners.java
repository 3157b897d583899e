package dataswitch.config.rules;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Detects a loop: a destination that is one of this node's own listeners. */
public final class OwnListeners {
    private final BitSet ports = new BitSet();
    private final Map<Integer, List<Listener>> byPort;
    private final Predicate<IpAddress> isLocal;

    /** {@code isLocal} tests for this machine's addresses, because a wildcard listener receives on all of them. */
    public OwnListeners(List<Listener> listeners, Predicate<IpAddress> isLocal) {
        this.byPort = listeners.stream()
                .collect(Collectors.groupingBy(listener -> listener.endpoint().port()));
        this.isLocal = isLocal;
        byPort.keySet().forEach(ports::set);
    }

    public boolean includes(Service protocol, Subscriber subscriber, int port) {
        if (!ports.get(port) || !(subscriber instanceof IpAddress address)) return false;
        for (Listener listener : byPort.getOrDefault(port, List.of())) {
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
