package dataswitch.node.clientapi;

import dataswitch.protocol.Address;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The open connections of clients, within their bounds. Any thread may call. */
final class ClientConnections {
    /** One client can take four fifths of the connections. */
    private static final int CLIENT_FACTOR = 4;

    private static final int MAX_STREAMS_PER_CLIENT = 256;

    private final Set<ClientConnection> all = ConcurrentHashMap.newKeySet();
    private final Set<ClientConnection> anonymous = new LinkedHashSet<>();
    private final Map<Address, Integer> countByClient = new HashMap<>();
    private final Map<Address, Integer> streamsByClient = new HashMap<>();
    private volatile int maxCount;

    void setMaxCount(int count) {
        maxCount = count;
    }

    /** Returns false if there is no room. The oldest connection that has shown no token makes room for a new one. */
    synchronized boolean tryAdd(ClientConnection connection) {
        if (all.size() >= maxCount) {
            if (anonymous.isEmpty()) return false;
            ClientConnection oldest = anonymous.iterator().next();
            anonymous.remove(oldest);
            all.remove(oldest);
            oldest.close();
        }
        all.add(connection);
        return anonymous.add(connection);
    }

    /** Charges a connection to the first client that uses it. Returns false if the client has too many. */
    synchronized boolean tryCharge(ClientConnection connection, Address client) {
        int free = maxCount - (all.size() - anonymous.size());
        if (countByClient.getOrDefault(client, 0) >= (long) CLIENT_FACTOR * free) return false;
        anonymous.remove(connection);
        countByClient.merge(client, 1, Integer::sum);
        return true;
    }

    synchronized boolean tryAddStream(Address client) {
        if (streamsByClient.getOrDefault(client, 0) >= MAX_STREAMS_PER_CLIENT) return false;
        streamsByClient.merge(client, 1, Integer::sum);
        return true;
    }

    synchronized void removeStream(Address client) {
        decrement(streamsByClient, client);
    }

    synchronized void remove(ClientConnection connection, @Nullable Address chargedTo) {
        all.remove(connection);
        anonymous.remove(connection);
        if (chargedTo != null) decrement(countByClient, chargedTo);
    }

    private static void decrement(Map<Address, Integer> counts, Address client) {
        counts.computeIfPresent(client, (same, count) -> count == 1 ? null : count - 1);
    }

    Set<ClientConnection> all() {
        return all;
    }

    synchronized int streamCount() {
        return streamsByClient.values().stream().mapToInt(Integer::intValue).sum();
    }
}
