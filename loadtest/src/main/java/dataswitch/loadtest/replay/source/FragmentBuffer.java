package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Joins fragments that come in any order, and perhaps twice. Where two fragments overlap, the bytes that were joined
 * first are kept.
 */
final class FragmentBuffer {
    private static final int OVERHEAD_BYTES = 96;

    private final ByteArrayOutputStream start = new ByteArrayOutputStream();
    private final NavigableMap<Integer, byte[]> ahead = new TreeMap<>();
    private long aheadBytes;
    private int length = -1;

    void add(int offset, Bytes piece) {
        byte[] existing = ahead.get(offset);
        if (piece.isEmpty() || (existing != null && existing.length >= piece.size())) return;
        ahead.put(offset, piece.toArray());
        aheadBytes += piece.size() + (existing == null ? OVERHEAD_BYTES : -existing.length);
        while (!ahead.isEmpty() && ahead.firstKey() <= start.size()) {
            int known = start.size() - ahead.firstKey();
            byte[] bytes = ahead.pollFirstEntry().getValue();
            aheadBytes -= bytes.length + OVERHEAD_BYTES;
            if (known < bytes.length) start.write(bytes, known, bytes.length - known);
        }
    }

    /** Sets the total length. Only the first call counts. */
    void endAt(int end) {
        if (length < 0) length = end;
    }

    /** Returns all bytes, or null until the length is known and no fragment is missing. */
    @Nullable
    Bytes whole() {
        return length >= 0 && start.size() >= length
                ? Bytes.wrap(start.toByteArray()).slice(0, length)
                : null;
    }

    boolean isEmpty() {
        return start.size() == 0 && ahead.isEmpty() && length <= 0;
    }

    long memoryBytes() {
        return 2L * start.size() + aheadBytes + 4 * OVERHEAD_BYTES;
    }
}
