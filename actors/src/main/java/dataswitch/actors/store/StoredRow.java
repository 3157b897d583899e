package dataswitch.actors.store;

import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.streams.CopyId;
import org.jspecify.annotations.Nullable;

/**
 * What a node must know of a stored copy to keep its place in its destination's backlog.
 *
 * @param size the bytes that the row is charged in the store
 */
record StoredRow(
        long rowId,
        CopyId copyId,
        Address source,
        Address destination,
        int size,
        @Nullable ReceiptRequest receipt) {
    /** Charged for each row in addition to its bytes: its columns on disk, and its place in a backlog in memory. */
    static final int OVERHEAD_BYTES = 256;

    static int sizeOf(Telegram telegram) {
        return telegram.size() + OVERHEAD_BYTES;
    }
}
