package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import javax.imageio.ImageIO;

/** Small files for the map. Each tile file has one tile, 1/1/0, which is the north-eastern quarter of the world. */
public final class MapFiles {
    /** The types of tile in the header of a PMTiles file. */
    public static final int MVT = 1;

    public static final int PNG = 2;
    public static final String ATTRIBUTION = "<a href='https://maps.example'>&copy; Kärtchen</a>";
    public static final String HYDRANTS = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"NAME": "Hydrant Süd", "key-code": "4812"},
                "geometry": {"type": "Point", "coordinates": [10.001, 50.001]}},
              {"type": "Feature", "properties": null, "geometry": null}]}
            """;

    /** The place of tile 1/1/0 on the Hilbert curves of PMTiles. */
    private static final int TILE_ID = 4;

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd,HHmmss").withZone(ZoneOffset.UTC);

    private MapFiles() {}

    /** A line for a gateway with the handler {@code tracking}. */
    public static String trackingRecord(String unit, Instant time, double latitude, double longitude) {
        return String.format(Locale.ROOT, "%s,1,%s,%.5f,%.5f,0.0,N", unit, TIME.format(time), latitude, longitude);
    }

    public static String geofence(String name, double latitude, double longitude) {
        return """
                {"type": "Feature", "properties": {"name": "%s", "radius": 300},
                  "geometry": {"type": "Point", "coordinates": [%s, %s]}}""".formatted(name, longitude, latitude);
    }

    public static byte[] png(int rgb) throws IOException {
        BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, rgb);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "png", bytes);
        return bytes.toByteArray();
    }

    /** A gzipped vector tile that one polygon with one tag covers. */
    public static byte[] area(String layer, String key, String value) throws IOException {
        byte[] square = varints(9, 0, 0, 26, 8192, 0, 0, 8192, 8191, 0, 15);
        byte[] feature = joined(field(2, varints(0, 0)), varints(3 << 3, 3), field(4, square));
        return gzip(field(
                3,
                joined(
                        field(1, layer.getBytes(UTF_8)),
                        field(2, feature),
                        field(3, key.getBytes(UTF_8)),
                        field(4, field(1, value.getBytes(UTF_8))))));
    }

    /** The root directory points to a leaf directory, as in any large file. */
    public static void pmTiles(Path file, int type, byte[] tile) throws IOException {
        byte[] leaf = gzip(varints(1, TILE_ID, 1, tile.length, 1));
        byte[] root = gzip(varints(1, TILE_ID, 0, leaf.length, 1));
        byte[] metadata = gzip(("{\"attribution\": \"" + ATTRIBUTION + "\"}").getBytes(UTF_8));
        ByteBuffer header =
                ByteBuffer.allocate(127).order(ByteOrder.LITTLE_ENDIAN).put("PMTiles\3".getBytes(UTF_8));
        long offset = header.capacity();
        for (byte[] section : new byte[][] {root, metadata, leaf, tile}) {
            header.putLong(offset).putLong(section.length);
            offset += section.length;
        }
        header.putLong(1).putLong(1).putLong(1).put(varints(1, 2, type == MVT ? 2 : 1, type, 1, 1));
        header.putInt(0).putInt(0).putInt(1_800_000_000).putInt(850_000_000);
        Files.write(file, joined(header.array(), root, metadata, leaf, tile));
    }

    /** As many tools write it, {@code tiles} is a view. The metadata states no format and no zoom levels. */
    public static void mbTiles(Path file, byte[] tile) throws IOException, SQLException {
        Files.deleteIfExists(file);
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE metadata AS SELECT 'attribution' name, '%s' value"
                    .formatted(ATTRIBUTION.replace("'", "''")));
            statement.execute("CREATE TABLE images (tile_data)");
            statement.execute(
                    "CREATE VIEW tiles AS SELECT 1 zoom_level, 1 tile_column, 1 tile_row, tile_data FROM images");
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO images VALUES (?)")) {
                insert.setBytes(1, tile);
                insert.executeUpdate();
            }
        }
    }

    private static byte[] field(int number, byte[] content) {
        return joined(varints(number << 3 | 2, content.length), content);
    }

    private static byte[] varints(int... values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int value : values) {
            int rest = value;
            for (; rest > 127; rest /= 128) bytes.write(128 + rest % 128);
            bytes.write(rest);
        }
        return bytes.toByteArray();
    }

    private static byte[] joined(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte[] part : parts) bytes.writeBytes(part);
        return bytes.toByteArray();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }
}
