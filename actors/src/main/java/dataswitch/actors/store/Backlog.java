package dataswitch.actors.store;

import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.subscriber.QueueState;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.protocol.Address;
import dataswitch.streams.Backoff;
import dataswitch.streams.CopyId;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The stored telegrams of one destination, by their row ids. Only the first telegram is sent, and the next is not sent
 * until the first is deleted from the store. So a crash can duplicate at most one telegram.
 */
final class Backlog {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(30);

    /** A telegram's place in the store, and the bytes that it is charged there. */
    record Entry(
            long rowId,
            CopyId copyId,
            int fromGateway,
            int size,
            @Nullable ReceiptRequest receipt) {
        /** An estimate. */
        int heapBytes() {
            return receipt == null ? 100 : 250 + 2 * receipt.reference().length();
        }

        TelegramDetails boundFor(Address destination) {
            return TelegramDetails.boundFor(copyId, fromGateway, destination, receipt);
        }
    }

    private final Address destination;
    private final String shard;
    private final Deque<Entry> entries = new ArrayDeque<>(2);
    private final Backoff backoff = new Backoff(FIRST_RETRY, LONGEST_RETRY);
    private long bytes;
    /** When the first telegram arrived. This is exact only once that telegram has been read for sending. */
    private volatile long oldestNs;

    private boolean sending;
    private boolean busy;
    private boolean forgotten;

    Backlog(Address destination, String shard, long nowNs) {
        this.oldestNs = nowNs;
        this.destination = destination;
        this.shard = shard;
    }

    Entry add(StoredRow row) {
        entries.add(new Entry(row.rowId(), row.copyId(), row.source().port(), row.size(), row.receipt()));
        bytes += row.size() - StoredRow.OVERHEAD_BYTES;
        return entries.getLast();
    }

    Collection<Entry> entries() {
        return entries;
    }

    Entry first() {
        return entries.element();
    }

    /** Removes and returns the chosen entries, except the entry that is being sent. */
    List<Entry> remove(Predicate<Entry> chosen) {
        long keptId = sending ? first().rowId : -1;
        List<Entry> removed = new ArrayList<>();
        entries.removeIf(entry -> entry.rowId != keptId && chosen.test(entry) && removed.add(entry));
        removed.forEach(entry -> bytes -= entry.size - StoredRow.OVERHEAD_BYTES);
        return removed;
    }

    void firstArrived(long timeNs) {
        oldestNs = timeNs;
    }

    QueueState state() {
        return new QueueState(destination, entries.size(), bytes, oldestNs, true);
    }

    Entry removeFirst() {
        sending = false;
        bytes -= first().size - StoredRow.OVERHEAD_BYTES;
        return entries.remove();
    }

    Backoff backoff() {
        return backoff;
    }

    /** Whether its first telegram is being sent, or has ended and is still to be removed from the store. */
    boolean isBusy() {
        return busy;
    }

    void setBusy(boolean isBusy) {
        busy = isBusy;
        sending = isBusy;
    }

    /** Marks a backlog that has moved to another node, or has been purged. */
    void forget() {
        forgotten = true;
    }

    boolean isForgotten() {
        return forgotten;
    }

    int size() {
        return entries.size();
    }

    Address destination() {
        return destination;
    }

    String shard() {
        return shard;
    }
}
