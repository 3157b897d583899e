package dataswitch.config.map;

import ch.poole.geo.pmtiles.Constants;
import ch.poole.geo.pmtiles.Reader;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** A file in version 3 of PMTiles. */
record PmTiles(Path path, Contents contents) implements TileFile {
    private static final int HEADER_BYTES = 127;

    // Where the header has each section's offset, which the section's length follows.
    private static final int ROOT_DIRECTORY = 8;
    private static final int METADATA = 24;
    private static final int LEAF_DIRECTORIES = 40;
    private static final int TILES = 56;

    private static final int DIRECTORY_COMPRESSION = 97;
    private static final int TILE_COMPRESSION = 98;
    private static final int MAX_ROOT_BYTES = 16_384;
    private static final int MAX_METADATA_BYTES = 16 << 20;

    static PmTiles open(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            ByteBuffer header = checkedHeader(channel);
            try (Reader reader = readerOf(channel)) {
                return new PmTiles(
                        path,
                        new Contents(
                                formatOf(reader.getTileType()),
                                reader.getMinZoom(),
                                reader.getMaxZoom(),
                                Arrays.stream(reader.getBounds()).boxed().toList(),
                                attribution(channel, header)));
            }
        }
    }

    private static Reader readerOf(FileChannel channel) throws IOException {
        try {
            return new Reader(channel);
        } catch (IOException | RuntimeException e) {
            throw new IOException("its directory is damaged", e);
        }
    }

    /** The library trusts the header's lengths, and would not notice a file whose end is missing. */
    private static ByteBuffer checkedHeader(FileChannel channel) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        long neededBytes = HEADER_BYTES;
        channel.read(header, 0);
        for (int section : new int[] {ROOT_DIRECTORY, METADATA, LEAF_DIRECTORIES, TILES}) {
            neededBytes = Math.max(neededBytes, header.getLong(section) + header.getLong(section + Long.BYTES));
        }
        if (channel.size() < neededBytes) {
            throw new IOException("it is cut short: it has " + channel.size() + " of " + neededBytes + " bytes");
        }
        if (header.getLong(ROOT_DIRECTORY + Long.BYTES) > MAX_ROOT_BYTES) {
            throw new IOException("its directory is damaged");
        }
        if (Math.max(header.get(DIRECTORY_COMPRESSION), header.get(TILE_COMPRESSION)) > Constants.COMPRESSION_GZIP) {
            throw new IOException("it is compressed with Brotli or Zstandard, and only gzip can be read");
        }
        return header;
    }

    private static Format formatOf(byte type) throws IOException {
        return switch (type) {
            case Constants.TYPE_MVT -> Format.MVT;
            case Constants.TYPE_PNG -> Format.PNG;
            case Constants.TYPE_JPEG -> Format.JPEG;
            case Constants.TYPE_WEBP -> Format.WEBP;
            case Constants.TYPE_AVIF -> Format.AVIF;
            default -> throw new IOException("its tiles are not MVT, PNG, JPEG, WebP or AVIF");
        };
    }

    /** The library would decode the metadata in the platform's charset, which may have no copyright sign. */
    private static String attribution(FileChannel channel, ByteBuffer header) throws IOException {
        long length = header.getLong(METADATA + Long.BYTES);
        if (length == 0 || length > MAX_METADATA_BYTES) return "";
        ByteBuffer stored = ByteBuffer.allocate((int) length);
        channel.read(stored, header.getLong(METADATA));
        InputStream bytes = new ByteArrayInputStream(stored.array());
        try (InputStream in =
                header.get(DIRECTORY_COMPRESSION) == Constants.COMPRESSION_GZIP ? new GZIPInputStream(bytes) : bytes) {
            return new ObjectMapper()
                    .readTree(in.readNBytes(MAX_METADATA_BYTES))
                    .path("attribution")
                    .asText();
        } catch (IOException e) {
            throw new IOException("its metadata is damaged", e);
        }
    }

    @Override
    public Optional<byte[]> tile(int zoom, int x, int y) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            checkedHeader(channel);
            try (Reader reader = readerOf(channel)) {
                return Optional.ofNullable(reader.getTile(zoom, x, y));
            }
        } catch (RuntimeException e) {
            throw new IOException("its directory is damaged", e);
        }
    }
}
