package dataswitch.node.demo;

import dataswitch.node.map.Mercator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Writes shapes as an MBTiles file of vector tiles. */
final class VectorTileFile {
    static final int MAX_ZOOM = 13;
    private static final int MIN_ZOOM = 8;

    /** A tile also has what lies this share of its width outside it, so that wide lines reach its edge. */
    private static final double MARGIN = 0.02;

    /** {@code shape} is in the coordinates of {@link Mercator}. An empty {@code name} is left out. */
    record Feature(String layer, String kind, String name, int minZoom, Geometry shape) {}

    private VectorTileFile() {}

    static void write(Path file, List<Feature> features, Envelope bounds, String attribution) throws IOException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("CREATE TABLE metadata (name, value)");
            statement.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data,"
                    + " PRIMARY KEY (zoom_level, tile_column, tile_row))");
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO metadata VALUES (?, ?)")) {
                for (Map.Entry<String, String> entry : Map.of(
                                "name", "demo", "format", "pbf", "attribution", attribution)
                        .entrySet()) {
                    execute(insert, entry.getKey(), entry.getValue());
                }
            }
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO tiles VALUES (?, ?, ?, ?)")) {
                for (int zoom = MIN_ZOOM; zoom <= MAX_ZOOM; zoom++) writeLevel(insert, zoom, features, bounds);
            }
            connection.commit();
        } catch (SQLException e) {
            throw new IOException("The demo's map cannot be written: " + e.getMessage(), e);
        }
    }

    private static void writeLevel(PreparedStatement insert, int zoom, List<Feature> features, Envelope bounds)
            throws SQLException, IOException {
        int across = 1 << zoom;
        for (int x = (int) (bounds.getMinX() * across); x < bounds.getMaxX() * across; x++) {
            for (int y = (int) (bounds.getMinY() * across); y < bounds.getMaxY() * across; y++) {
                Envelope square =
                        new Envelope((double) x / across, (x + 1.0) / across, (double) y / across, (y + 1.0) / across);
                Envelope reach = square.copy();
                reach.expandBy(MARGIN / across);
                List<Feature> near = features.stream()
                        .filter(it -> it.minZoom <= zoom
                                && it.shape.getEnvelopeInternal().intersects(reach))
                        .toList();
                execute(insert, zoom, x, across - 1 - y, gzip(VectorTile.encode(near, square)));
            }
        }
    }

    private static void execute(PreparedStatement insert, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) insert.setObject(i + 1, values[i]);
        insert.executeUpdate();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}
