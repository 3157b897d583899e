package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.Stream;

/** Builds packets and capture files. Host 1 sends from port 5000 to host 2 at port 6400, except in a reply. */
final class Packets {
    static final int FIN = 0x11;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int ACK = 0x10;

    private Packets() {}

    static Bytes join(Bytes... parts) {
        return Stream.of(parts).reduce(Bytes.EMPTY, Bytes::concat);
    }

    static Bytes udp(String text) {
        return join(Bytes.hex("1388 1900"), Bytes.bigEndian(8L + text.length(), 2), Bytes.of(0, 0), Bytes.utf8(text));
    }

    static Bytes v4(int protocol, int fragmentField, Bytes payload) {
        return v4("C0000201 C0000202", protocol, fragmentField, payload);
    }

    private static Bytes v4(String ends, int protocol, int fragmentField, Bytes payload) {
        return join(
                Bytes.hex("4500"),
                Bytes.bigEndian(20L + payload.size(), 2),
                Bytes.hex("0007"),
                Bytes.bigEndian(fragmentField, 2),
                Bytes.of(64, protocol, 0, 0),
                Bytes.hex(ends),
                payload);
    }

    static Bytes v6(int next, Bytes payload) {
        String prefix = "20010DB8" + "00".repeat(11);
        return join(
                Bytes.hex("60000000"),
                Bytes.bigEndian(payload.size(), 2),
                Bytes.of(next, 64),
                Bytes.hex(prefix + "01" + prefix + "02"),
                payload);
    }

    static Bytes datagram(String text) {
        return v4(17, 0, udp(text));
    }

    static Bytes segment(int flags, int sequence, String text) {
        return v4(
                6,
                0,
                join(
                        Bytes.hex("1388 1900"),
                        Bytes.bigEndian(sequence, 4),
                        Bytes.of(0, 0, 0, 0, 0x50, flags, 0, 0, 0, 0, 0, 0),
                        Bytes.utf8(text)));
    }

    static Bytes reply(int flags, int acknowledged) {
        return v4(
                "C0000202 C0000201",
                6,
                0,
                join(
                        Bytes.hex("1900 1388 00000000"),
                        Bytes.bigEndian(acknowledged, 4),
                        Bytes.of(0x50, flags, 0, 0, 0, 0, 0, 0)));
    }

    static Bytes ints(ByteOrder order, int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(order);
        for (int value : values) bytes.putInt(value);
        return Bytes.wrap(bytes.array());
    }

    static Bytes shorts(ByteOrder order, int first, int second) {
        return Bytes.wrap(ByteBuffer.allocate(4)
                .order(order)
                .putShort((short) first)
                .putShort((short) second)
                .array());
    }

    /** Each frame comes at second 1 and tick 5. */
    static Bytes pcap(ByteOrder order, int magic, int linkType, Bytes... frames) {
        Bytes file = join(ints(order, magic), shorts(order, 2, 4), ints(order, 0, 0, 65_535, linkType));
        for (Bytes frame : frames) file = join(file, ints(order, 1, 5, frame.size(), frame.size()), frame);
        return file;
    }

    static Bytes pcap(int linkType, Bytes... frames) {
        return pcap(ByteOrder.LITTLE_ENDIAN, 0xA1B2C3D4, linkType, frames);
    }

    static Bytes block(ByteOrder order, int type, Bytes... parts) {
        Bytes body = join(parts);
        Bytes padded = body.concat(Bytes.wrap(new byte[-body.size() & 3]));
        return join(ints(order, type, padded.size() + 12), padded, ints(order, padded.size() + 12));
    }

    /** A section with one raw interface, a block of an unknown type, and a datagram at tick 2048. */
    static Bytes section(ByteOrder order, int resolution, String text) {
        Bytes frame = datagram(text);
        return join(
                block(order, 0x0A0D0D0A, ints(order, 0x1A2B3C4D), shorts(order, 1, 0), ints(order, -1, -1)),
                block(order, 1, shorts(order, 101, 0), ints(order, 0), shorts(order, 9, 1), Bytes.of(resolution)),
                block(order, 0xBAD, Bytes.of(1)),
                block(order, 6, ints(order, 0, 0, 2048, frame.size(), frame.size()), frame));
    }
}
