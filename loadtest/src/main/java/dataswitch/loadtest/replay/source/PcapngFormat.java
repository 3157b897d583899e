package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads pcapng: blocks of {@code type:4 | length:4 | body | length:4}. Each section has its own byte order and
 * interfaces.
 */
final class PcapngFormat implements FileFormat {
    static final int SECTION = 0x0A0D_0D0A;
    private static final int BYTE_ORDER_MAGIC = 0x1A2B_3C4D;
    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int IF_TSRESOL = 9;
    private static final int IF_TSOFFSET = 14;
    private static final int MAX_INTERFACES = 65_536;
    private static final BigInteger SECOND_NS = BigInteger.valueOf(1_000_000_000);

    private record CaptureInterface(int linkType, int snapLength, BigInteger ticksPerSecond, long offsetSeconds) {
        long epochNs(long ticks) {
            return BigInteger.valueOf(ticks)
                            .multiply(SECOND_NS)
                            .divide(ticksPerSecond)
                            .longValue()
                    + offsetSeconds * 1_000_000_000;
        }
    }

    private final List<CaptureInterface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long lastNs;

    @Override
    public @Nullable FileItem read(FileInput input) throws IOException {
        Bytes start = input.peek(12);
        if (start.size() == 12 && start.number(0, 4) == SECTION) startSection(start.number(8, 4));
        ByteBuffer header = input.numbers(8, order);
        int length = header.getInt(4);
        if (start.size() < 12) throw new EOFException();
        if (length < 12 || length % 4 != 0 || length > PcapFormat.MAX_FRAME_BYTES) {
            throw new FileInput.DamagedException("a block has an impossible length");
        }
        ByteBuffer body = input.numbers(length - 12, order);
        if (input.numbers(4, order).getInt() != length) {
            throw new FileInput.DamagedException("a block's two lengths differ");
        }
        try {
            return block(header.getInt(0), body);
        } catch (IndexOutOfBoundsException e) {
            throw new FileInput.DamagedException("a block is too short, or names an interface that is not described");
        }
    }

    private void startSection(int magic) throws FileInput.DamagedException {
        if (magic != BYTE_ORDER_MAGIC && magic != Integer.reverseBytes(BYTE_ORDER_MAGIC)) {
            throw new FileInput.DamagedException("a section has no byte order");
        }
        order = magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        interfaces.clear();
    }

    private @Nullable FileItem block(int type, ByteBuffer body) {
        if (type == INTERFACE && interfaces.size() < MAX_INTERFACES) interfaces.add(captureInterface(body));
        return switch (type) {
            case ENHANCED_PACKET -> packet(interfaces.get(body.getInt(0)), body);
            case OLD_PACKET -> packet(interfaces.get(body.getChar(0)), body);
            case SIMPLE_PACKET -> simplePacket(interfaces.get(0), body);
            default -> null;
        };
    }

    private FileItem packet(CaptureInterface captureInterface, ByteBuffer body) {
        lastNs = captureInterface.epochNs((long) body.getInt(4) << 32 | Integer.toUnsignedLong(body.getInt(8)));
        return new FileItem.Frame(
                lastNs,
                captureInterface.linkType,
                Bytes.wrap(body.array()).drop(body.arrayOffset() + 20).slice(0, body.getInt(12)));
    }

    /** A simple packet has no timestamp, so it gets the time of the previous packet. */
    private FileItem simplePacket(CaptureInterface captureInterface, ByteBuffer body) {
        int length = captureInterface.snapLength > 0
                ? Math.min(captureInterface.snapLength, body.getInt(0))
                : body.getInt(0);
        return new FileItem.Frame(
                lastNs,
                captureInterface.linkType,
                Bytes.wrap(body.array()).drop(body.arrayOffset() + 4).slice(0, length));
    }

    private static CaptureInterface captureInterface(ByteBuffer body) {
        int resolution = 6;
        long offsetSeconds = 0;
        int at = 8;
        while (at + 4 <= body.limit() && body.getChar(at) != 0) {
            if (body.getChar(at) == IF_TSRESOL) resolution = body.get(at + 4);
            if (body.getChar(at) == IF_TSOFFSET) offsetSeconds = body.getLong(at + 4);
            at += 4 + (body.getChar(at + 2) + 3) / 4 * 4;
        }
        BigInteger base = (resolution & 0x80) == 0 ? BigInteger.TEN : BigInteger.TWO;
        return new CaptureInterface(body.getChar(0), body.getInt(4), base.pow(resolution & 0x7F), offsetSeconds);
    }
}
