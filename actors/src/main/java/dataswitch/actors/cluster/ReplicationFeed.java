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
 * The news between this node and one other. One message is unanswered at most, and is repeated until it is answered.
 * A new peer, and one that has fallen too far behind, is told everything afresh.
 */
final class ReplicationFeed {
    private static final int MAX_WAITING = 100_000;
    private static final int MAX_MESSAGE_BYTES = 256 << 10;
    private static final long REPEAT_NS = MILLISECONDS.toNanos(500);

    /** After a message that was not full, the next gathers for this long. */
    private static final long GATHER_NS = MILLISECONDS.toNanos(100);

    private final Consumer<PeerMessage> post;
    private final Deque<Bytes> waiting = new ArrayDeque<>();
    private Iterator<Bytes> snapshot = Collections.emptyIterator();
    private boolean needsSnapshot = true;
    private PeerMessage.@Nullable ReplicationBatch unanswered;
    private long sequence;
    private long sentNs;
    private boolean gathers;
    private long takenSequence;

    ReplicationFeed(Consumer<PeerMessage> post) {
        this.post = post;
    }

    /** From any thread. True if nothing else was waiting. */
    synchronized boolean add(Bytes item) {
        if (waiting.size() >= MAX_WAITING) {
            waiting.clear();
            needsSnapshot = true;
        }
        waiting.add(item);
        return waiting.size() == 1;
    }

    synchronized void sendIfDue(long self, Supplier<Iterator<Bytes>> takeSnapshot, long nowNs) {
        if (unanswered == null) {
            if (gathers && nowNs - sentNs < GATHER_NS) return;
            if (needsSnapshot) snapshot = takeSnapshot.get();
            needsSnapshot = false;
            List<Bytes> items = new ArrayList<>();
            int bytes = 0;
            while (bytes < MAX_MESSAGE_BYTES && (!waiting.isEmpty() || snapshot.hasNext())) {
                items.add(waiting.isEmpty() ? snapshot.next() : waiting.remove());
                bytes += items.get(items.size() - 1).size();
            }
            if (items.isEmpty()) return;
            gathers = bytes < MAX_MESSAGE_BYTES;
            unanswered = new PeerMessage.ReplicationBatch(self, ++sequence, items);
        } else if (nowNs - sentNs < REPEAT_NS) {
            return;
        }
        sentNs = nowNs;
        post.accept(unanswered);
    }

    synchronized void onMessage(PeerMessage.ReplicationAck ack) {
        if (ack.sequence() == sequence) unanswered = null;
    }

    /** Takes each message once, and answers it each time. */
    void onMessage(long self, PeerMessage.ReplicationBatch replicated, Consumer<Bytes> take) {
        if (replicated.sequence() > takenSequence) {
            takenSequence = replicated.sequence();
            replicated.items().forEach(take);
        }
        post.accept(new PeerMessage.ReplicationAck(self, replicated.sequence()));
    }
}
