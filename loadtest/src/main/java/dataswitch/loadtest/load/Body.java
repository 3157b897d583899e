package dataswitch.loadtest.load;

import java.util.List;

/** What a flow's telegrams hold besides their stamp. */
public sealed interface Body {
    int MIN_BYTES = Stamp.BYTES;

    /** Letters that fill the body to a size. Each range is picked equally often, and so is each size within a range. */
    record Filler(List<Range> sizes) implements Body {
        int sizeOf(int number) {
            long mixed = (number + 1) * 0x9E37_79B9_7F4A_7C15L;
            mixed = (mixed ^ (mixed >>> 31)) * 0xBF58_476D_1CE4_E5B9L;
            Range range = sizes.get((int) (mixed >>> 40) % sizes.size());
            return range.from + (int) (mixed >>> 9 & 0x7FFF_FFFF) % (range.to - range.from + 1);
        }

        static byte letter(int number, int index) {
            return (byte) ('a' + ((number + index) & 15));
        }
    }

    /** A range of sizes in bytes, including both ends. */
    record Range(int from, int to) {}

    /** The tracking record of a moving vehicle. The stamp is the record's only additional status. */
    record Tracking() implements Body {}
}
