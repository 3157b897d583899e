package dataswitch.config.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A PMTiles or MBTiles file. Each call opens the file anew. So nothing has to be closed on a reload, and any number of
 * threads may read at once.
 */
public sealed interface TileFile permits PmTiles, MbTiles {
    /** What a tile is. */
    enum Format {
        MVT("application/vnd.mapbox-vector-tile"),
        PNG("image/png"),
        JPEG("image/jpeg"),
        WEBP("image/webp"),
        AVIF("image/avif");

        private final String contentType;

        Format(String contentType) {
            this.contentType = contentType;
        }

        public String contentType() {
            return contentType;
        }
    }

    /**
     * What the file says of itself.
     *
     * @param bounds west, south, east and north in degrees, or empty if the file does not say
     * @param attribution may hold HTML
     */
    record Contents(Format format, int minZoom, int maxZoom, List<Double> bounds, String attribution) {}

    Path path();

    Contents contents();

    /** Returns the tile as it is stored, which may be compressed. Rows count from the north. */
    Optional<byte[]> tile(int zoom, int x, int y) throws IOException;

    /** Tells the two kinds apart by content, whatever the file's name. The exception's message is for the user. */
    static TileFile open(Path path) throws IOException {
        if (Files.isDirectory(path)) throw new IOException("it is a folder");
        String start;
        try (InputStream in = Files.newInputStream(path)) {
            start = new String(in.readNBytes(32), ISO_8859_1);
        } catch (NoSuchFileException e) {
            throw new IOException("there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException("this user may not read it", e);
        }
        if (start.startsWith("PMTiles\3")) return PmTiles.open(path);
        if (start.startsWith("SQLite format 3")) return MbTiles.open(path);
        throw new IOException(whatItIs(start));
    }

    private static String whatItIs(String start) {
        if (start.isEmpty()) return "it is empty";
        if (start.startsWith("PM")) return "it is PMTiles, but not of version 3";
        if (start.startsWith("PK") || start.startsWith("\u001f\u008b")) return "it is an archive, and must be unpacked";
        if (start.contains("OSMHeader")) return "it is raw OpenStreetMap data, from which tiles must first be made";
        if (start.strip().startsWith("<")) return "it is a web page or XML, as a failed download leaves";
        return "it is neither PMTiles nor MBTiles";
    }
}
