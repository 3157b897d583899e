package dataswitch.protocol.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.zip.CRC32C;

/**
 * Reads and writes version 1 of the recording format: a file header, then entries. Numbers are big-endian.
 *
 * <pre>
 * file header  89 'D' 'S' 'R' 0D 0A 1A 0A | version:2
 * entry        length:4 | CRC-32C of the length:4 | content:length | CRC-32C of the content:4
 * content      time:8 | service:1 | gateway:2 | sender port:2 | n:1 | sender:n | telegram
 * </pre>
 *
 * The length has its own checksum. Otherwise a damaged length that points past the end would look like truncation.
 */
public final class RecordingCodec {
    public static final int VERSION = 1;
    public static final String FILE_SUFFIX = ".dsr";
    public static final Bytes MAGIC = Bytes.of(0x89, 'D', 'S', 'R', '\r', '\n', 0x1A, '\n');
    public static final Bytes FILE_HEADER = MAGIC.concat(Bytes.bigEndian(VERSION, 2));

    /** The size of an entry's prefix, which is the length and its checksum. */
    public static final int PREFIX_BYTES = 8;

    private static final int CHECKSUM_BYTES = 4;
    private static final int FIXED_BYTES = 14;
    private static final int MAX_CONTENT_BYTES = 32 << 20;

    /**
     * A service's code is its position in this list, counted from 1. Old files must stay readable, so add only at the
     * end.
     */
    private static final List<Service> SERVICES =
            List.of(Service.UDP, Service.TCP, Service.SDS, Service.SMS, Service.SBD, Service.EMAIL, Service.APP);

    private RecordingCodec() {}

    /** Returns a whole entry, with its length and checksums. */
    public static Bytes encode(Recorded recorded) {
        byte[] sender = recorded.sender().toString().getBytes(ISO_8859_1);
        int length = FIXED_BYTES + sender.length + recorded.telegram().size();
        ByteBuffer entry = ByteBuffer.allocate(PREFIX_BYTES + length + CHECKSUM_BYTES);
        entry.putInt(length)
                .putInt(checksum(entry.array(), 0, Integer.BYTES))
                .putLong(recorded.epochNs())
                .put((byte) (SERVICES.indexOf(recorded.service()) + 1))
                .putShort((short) recorded.gateway())
                .putShort((short) recorded.senderPort())
                .put((byte) sender.length)
                .put(sender);
        recorded.telegram().copyTo(entry);
        return Bytes.wrap(
                entry.putInt(checksum(entry.array(), PREFIX_BYTES, length)).array());
    }

    /**
     * Returns how many bytes of the entry follow its first {@link #PREFIX_BYTES}, or empty if that prefix is damaged.
     */
    public static OptionalInt restLength(Bytes prefix) {
        int length = prefix.number(0, Integer.BYTES);
        return isIntact(prefix) && length >= FIXED_BYTES && length <= MAX_CONTENT_BYTES
                ? OptionalInt.of(length + CHECKSUM_BYTES)
                : OptionalInt.empty();
    }

    /** Decodes the bytes that follow an entry's prefix. Returns empty if they are damaged. */
    public static Optional<Recorded> decode(Bytes rest) {
        int end = rest.size() - CHECKSUM_BYTES;
        if (end < FIXED_BYTES || !isIntact(rest)) return Optional.empty();
        int code = rest.at(8);
        int senderEnd = FIXED_BYTES + rest.at(13);
        if (code < 1 || code > SERVICES.size() || senderEnd > end) return Optional.empty();
        Service service = SERVICES.get(code - 1);
        long epochNs = (long) rest.number(0, 4) << 32 | Integer.toUnsignedLong(rest.number(4, 4));
        return Optional.ofNullable(service.restored(rest.slice(FIXED_BYTES, senderEnd)))
                .map(sender -> new Recorded(
                        epochNs, service, rest.number(9, 2), sender, rest.number(11, 2), rest.slice(senderEnd, end)));
    }

    private static boolean isIntact(Bytes checked) {
        int end = checked.size() - CHECKSUM_BYTES;
        return checksum(checked.toArray(), 0, end) == checked.number(end, CHECKSUM_BYTES);
    }

    private static int checksum(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }
}
