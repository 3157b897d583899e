package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** A file's bytes, unpacked if it is gzipped. */
final class FileInput implements Closeable {
    private static final int BUFFER_BYTES = 64 << 10;
    private static final Bytes GZIP_MAGIC = Bytes.of(0x1F, 0x8B);

    /** The bytes are not valid in the file's format. A truncated file gives an {@link EOFException} instead. */
    static final class DamagedException extends IOException {
        private static final long serialVersionUID = 1;

        DamagedException(String what) {
            super(what);
        }
    }

    private InputStream stream;
    private long limit;
    private long position;

    /**
     * Reads no further than {@code size}. Otherwise a replay would never end if the switch recorded it into this file.
     */
    FileInput(Path file, long size) throws IOException {
        stream = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
        limit = size;
    }

    void unpackIfGzipped() throws IOException {
        if (!peek(2).equals(GZIP_MAGIC)) return;
        stream = new BufferedInputStream(new GZIPInputStream(stream, BUFFER_BYTES), BUFFER_BYTES);
        limit = Long.MAX_VALUE;
    }

    /** Returns up to {@code count} bytes without consuming them. */
    Bytes peek(int count) throws IOException {
        stream.mark(count);
        byte[] bytes = stream.readNBytes((int) Math.min(count, limit - position));
        stream.reset();
        return Bytes.wrap(bytes);
    }

    boolean isAtEnd() throws IOException {
        return peek(1).isEmpty();
    }

    Bytes bytes(int count) throws IOException {
        return Bytes.wrap(read(count));
    }

    ByteBuffer numbers(int count, ByteOrder order) throws IOException {
        return ByteBuffer.wrap(read(count)).order(order);
    }

    private byte[] read(int count) throws IOException {
        byte[] bytes = stream.readNBytes((int) Math.min(count, limit - position));
        if (bytes.length < count) throw new EOFException();
        position += count;
        return bytes;
    }

    long position() {
        return position;
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
