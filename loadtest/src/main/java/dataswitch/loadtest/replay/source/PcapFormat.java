package dataswitch.loadtest.replay.source;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The classic format of libpcap: a file header of 24 bytes, and a header of 16 bytes before each frame. */
final class PcapFormat implements FileFormat {
    static final int MAX_FRAME_BYTES = 16 << 20;
    private static final int MICROSECONDS = 0xA1B2_C3D4;
    private static final int NANOSECONDS = 0xA1B2_3C4D;

    private final ByteOrder order;
    private final long tickNs;
    private final int linkType;

    PcapFormat(FileInput input) throws IOException {
        order = isMagic(input.peek(4).number(0, 4)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ByteBuffer header = input.numbers(24, order);
        tickNs = header.getInt(0) == NANOSECONDS ? 1 : 1000;
        linkType = header.getInt(20) & 0xFFFF; // The high bits describe frame check sequences.
    }

    static boolean startsWith(int magic) {
        return isMagic(magic) || isMagic(Integer.reverseBytes(magic));
    }

    private static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS;
    }

    @Override
    public FileItem read(FileInput input) throws IOException {
        ByteBuffer header = input.numbers(16, order);
        int length = header.getInt(8);
        if (length < 0 || length > MAX_FRAME_BYTES) {
            throw new FileInput.DamagedException("a packet has an impossible length");
        }
        long epochNs = Integer.toUnsignedLong(header.getInt(0)) * 1_000_000_000
                + Integer.toUnsignedLong(header.getInt(4)) * tickNs;
        return new FileItem.Frame(epochNs, linkType, input.bytes(length));
    }
}
