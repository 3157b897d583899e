package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Replicates items between this node and one peer. At most one batch is unacknowledged, and that batch is sent again
 * until its ack arrives. A new peer, or a peer that has fallen too far behind, gets a snapshot of the whole state.
 */
final class ReplicationFeed {
    private static final int MAX_WAITING = 100_000;
    private static final int MAX_MESSAGE_BYTES = 256 << 10;
    private static final long RESEND_NS = MILLISECONDS.toNanos(500);

    /** After a batch that was not full, wait this long, so that the next batch can collect more items. */
    private static final long LINGER_NS = MILLISECONDS.toNanos(100);

    private final Consumer<PeerMessage> post;
    private final Deque<Bytes> waiting = new ArrayDeque<>();
    private Iterator<Bytes> snapshot = Collections.emptyIterator();
    private boolean needsSnapshot = true;
    private PeerMessage.@Nullable ReplicationBatch unacked;
    private long sequence;
    private long sentNs;
    private boolean lingering;
    private long receivedSequence;

    ReplicationFeed(Consumer<PeerMessage> post) {
        this.post = post;
    }

    /** Any thread may call. Returns true if no other item was waiting. */
    synchronized boolean add(Bytes item) {
        if (waiting.size() >= MAX_WAITING) {
            waiting.clear();
            needsSnapshot = true;
        }
        waiting.add(item);
        return waiting.size() == 1;
    }

    /**
     * Sends or repeats one batch. This runs on a socket thread, which also carries the lease's heartbeats, so each call
     * reads only as much of the snapshot as fits in the batch. New items go before the snapshot's items.
     */
    synchronized void sendIfDue(long self, Supplier<Iterator<Bytes>> takeSnapshot, long nowNs) {
        if (unacked == null) {
            if (lingering && nowNs - sentNs < LINGER_NS) return;
            if (needsSnapshot) snapshot = takeSnapshot.get();
            needsSnapshot = false;
            List<Bytes> items = new ArrayList<>();
            int bytes = 0;
            while (bytes < MAX_MESSAGE_BYTES && (!waiting.isEmpty() || snapshot.hasNext())) {
                items.add(waiting.isEmpty() ? snapshot.next() : waiting.remove());
                bytes += items.get(items.size() - 1).size();
            }
            if (items.isEmpty()) return;
            lingering = bytes < MAX_MESSAGE_BYTES;
            unacked = new PeerMessage.ReplicationBatch(self, ++sequence, items);
        } else if (nowNs - sentNs < RESEND_NS) {
            return;
        }
        sentNs = nowNs;
        post.accept(unacked);
    }

    synchronized void onMessage(PeerMessage.ReplicationAck ack) {
        if (ack.sequence() == sequence) unacked = null;
    }

    /** Applies each batch only once, but also acknowledges a duplicate, since the first ack may have been lost. */
    void onMessage(long self, PeerMessage.ReplicationBatch batch, Consumer<Bytes> apply) {
        if (batch.sequence() > receivedSequence) {
            receivedSequence = batch.sequence();
            batch.items().forEach(apply);
        }
        post.accept(new PeerMessage.ReplicationAck(self, batch.sequence()));
    }
}
