package dataswitch.actors.store;

import dataswitch.actors.trace.TracedTelegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import java.util.Objects;

/** One row of the store. Times are milliseconds since 1970, since they must outlive the process. */
record StoredTelegram(Address source, Address destination, Bytes header, Bytes body, long arrivedMs, long expiresMs) {
    /** Charged for each row beside its bytes: its columns on disk, and its place in a backlog in memory. */
    static final int OVERHEAD_BYTES = 256;

    /** What a node must know of a row to keep its place in line. */
    record Stub(long id, Address destination, int size) {}

    int size() {
        return header.size() + body.size() + OVERHEAD_BYTES;
    }

    /** As the trace shows it. Every node that reads the row gives it the same journey. */
    TracedTelegram subject() {
        long journey =
                ((long) Objects.hash(source.toString(), destination.toString(), body) << 32 ^ arrivedMs << 1) | 1;
        return new TracedTelegram(journey, source, destination, body);
    }
}
