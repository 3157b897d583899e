package dataswitch.config.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** An MBTiles file, which is a SQLite database. */
record MbTiles(Path path, Contents contents) implements TileFile {
    static MbTiles open(Path path) throws IOException {
        try (Connection connection = connect(path);
                Statement statement = connection.createStatement()) {
            if (!has(statement, "tiles")) throw new IOException("it is a SQLite database without the table tiles");
            Map<String, String> metadata = metadata(statement);
            // Files often leave out their format and zoom levels, or state them wrongly. The tiles themselves tell.
            return new MbTiles(
                    path,
                    new Contents(
                            format(statement),
                            zoom(statement, "ASC"),
                            zoom(statement, "DESC"),
                            bounds(metadata.getOrDefault("bounds", "")),
                            metadata.getOrDefault("attribution", "")));
        } catch (SQLException e) {
            throw unreadable(e);
        }
    }

    /** As immutable, since a file in WAL mode could otherwise be read only in a folder that may be written. */
    private static Connection connect(Path path) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return config.createConnection("jdbc:sqlite:" + path.toUri() + "?immutable=1");
    }

    private static IOException unreadable(SQLException e) {
        return new IOException(
                e.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code ? "it is damaged or cut short" : e.getMessage(),
                e);
    }

    private static boolean has(Statement statement, String table) throws SQLException {
        try (ResultSet rows = statement.executeQuery("SELECT 1 FROM sqlite_master WHERE name = '" + table + "'")) {
            return rows.next();
        }
    }

    private static Map<String, String> metadata(Statement statement) throws SQLException {
        Map<String, String> metadata = new HashMap<>();
        if (!has(statement, "metadata")) return metadata;
        try (ResultSet rows =
                statement.executeQuery("SELECT name, value FROM metadata WHERE name IN ('bounds', 'attribution')")) {
            while (rows.next()) metadata.put(rows.getString(1), requireNonNullElse(rows.getString(2), ""));
        }
        return metadata;
    }

    private static Format format(Statement statement) throws SQLException, IOException {
        try (ResultSet rows = statement.executeQuery(
                "SELECT substr(tile_data, 1, 12) FROM tiles WHERE length(tile_data) > 0 LIMIT 1")) {
            if (!rows.next()) throw new IOException("it has no tiles");
            String start = new String(rows.getBytes(1), ISO_8859_1);
            if (start.startsWith("\u0089PNG")) return Format.PNG;
            if (start.startsWith("\u00ff\u00d8")) return Format.JPEG;
            if (start.endsWith("WEBP")) return Format.WEBP;
            if (start.endsWith("ftypavif")) return Format.AVIF;
            // A vector tile starts with the mark of gzip or zlib, or with the tag of its first layer.
            if (start.matches("(?s)(\\x1f\\x8b|\\x78|\\x1a).*")) return Format.MVT;
            throw new IOException("its tiles are not MVT, PNG, JPEG, WebP or AVIF");
        }
    }

    private static int zoom(Statement statement, String order) throws SQLException {
        try (ResultSet rows =
                statement.executeQuery("SELECT zoom_level FROM tiles ORDER BY zoom_level " + order + " LIMIT 1")) {
            return rows.next() ? rows.getInt(1) : 0;
        }
    }

    private static List<Double> bounds(String text) {
        return text.matches("\\s*-?\\d+(\\.\\d*)?(\\s*,\\s*-?\\d+(\\.\\d*)?){3}\\s*")
                ? Stream.of(text.split(",", -1)).map(Double::valueOf).toList()
                : List.of();
    }

    @Override
    public Optional<byte[]> tile(int zoom, int x, int y) throws IOException {
        try (Connection connection = connect(path);
                PreparedStatement query = connection.prepareStatement(
                        "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?")) {
            query.setInt(1, zoom);
            query.setInt(2, x);
            query.setInt(3, (1 << zoom) - 1 - y); // MBTiles counts rows from the south.
            try (ResultSet rows = query.executeQuery()) {
                return rows.next() ? Optional.ofNullable(rows.getBytes(1)) : Optional.empty();
            }
        } catch (SQLException e) {
            throw unreadable(e);
        }
    }
}
