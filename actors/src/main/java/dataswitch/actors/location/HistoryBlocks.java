package dataswitch.actors.location;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Output;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reports on their way to the history, already in the blocks in which they are stored. It is not thread-safe. */
final class HistoryBlocks {
    static final long BUCKET_MS = 10_000;

    /** Part of the stored format. A unit's history is read from one slot, so from this share of all reports. */
    private static final int SLOTS = 1024;

    private static final int FIRST_BLOCK_BYTES = 256;

    /** The bucket is the ten seconds in which the block's reports were received. */
    record Key(long bucket, String application, int slot) {
        static final Comparator<Key> IN_ORDER = Comparator.comparingLong(Key::bucket)
                .thenComparing(Key::application)
                .thenComparingInt(Key::slot);
    }

    private final Map<Key, Output> blocks = new HashMap<>();
    private int reportCount;

    /** Java specifies the hash of a string, so it is the same in every release. */
    static int slotOf(RadioId radio) {
        return Math.floorMod(radio.name().hashCode(), SLOTS);
    }

    void add(PositionRecord report) {
        Key key = new Key(report.receivedMs() / BUCKET_MS, report.radio().application(), slotOf(report.radio()));
        PositionCodec.write(blocks.computeIfAbsent(key, first -> new Output(FIRST_BLOCK_BYTES, -1)), report);
        reportCount++;
    }

    int reportCount() {
        return reportCount;
    }

    Map<String, Long> bytesByApplication() {
        Map<String, Long> bytes = new HashMap<>();
        blocks.forEach((key, block) -> bytes.merge(key.application, (long) block.position(), Long::sum));
        return bytes;
    }

    List<Key> keysInOrder() {
        return blocks.keySet().stream().sorted(Key.IN_ORDER).toList();
    }

    byte[] bytesOf(Key key) {
        return requireNonNull(blocks.get(key)).toBytes();
    }
}
