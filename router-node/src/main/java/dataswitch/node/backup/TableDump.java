package dataswitch.node.backup;

import com.fasterxml.jackson.core.JsonGenerator;
import dataswitch.actors.store.StoreTasks;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;

/** Writes a table as lines of JSON: an array of the columns' names, and then an array for each row. */
final class TableDump {
    private static final int FETCH_ROWS = 1000;
    private static final int FETCH_ROWS_WITH_BYTES = 32;
    private static final int PAGE_BYTES = 256 << 10;

    private record Page(Bytes lines, long rows, long lastId) {}

    private TableDump() {}

    /** Returns the number of rows. */
    static long write(Connection connection, String table, OutputStream out) throws SQLException, IOException {
        try (Statement select = connection.createStatement();
                JsonGenerator json = generator(out)) {
            select.setFetchSize(FETCH_ROWS_WITH_BYTES);
            try (ResultSet rows = select.executeQuery("SELECT * FROM " + table)) {
                ResultSetMetaData columns = rows.getMetaData();
                int width = columns.getColumnCount();
                boolean hasBytes = false;
                json.writeStartArray();
                for (int i = 1; i <= width; i++) {
                    json.writeString(columns.getColumnName(i));
                    hasBytes |= ColumnType.of(columns, i) == ColumnType.BYTES;
                }
                endLine(json);
                if (!hasBytes) rows.setFetchSize(FETCH_ROWS);
                long count = 0;
                for (; rows.next(); count++) writeRow(rows, width, json);
                return count;
            }
        }
    }

    /**
     * For a table of telegrams in SQLite, which only the store's thread can read. That thread reads a page between two
     * commits, so it never waits for the backup's reader. Rows never change, so the result is the rows below {@code
     * endId} without those that have ended meanwhile.
     */
    static long writeInPages(StoreTasks store, String table, long endId, OutputStream out)
            throws SQLException, IOException {
        out.write(whole(store, table + " WHERE 1 = 0").toArray());
        long count = 0;
        for (long lastId = 0; ; ) {
            String query = "SELECT * FROM " + table + " WHERE id > " + lastId + " AND id < " + endId + " ORDER BY id";
            Page page = store.call(connection -> page(connection, query));
            if (page.rows == 0) return count;
            out.write(page.lines.toArray());
            count += page.rows;
            lastId = page.lastId;
        }
    }

    /** Only for a few rows. */
    static Bytes whole(StoreTasks store, String table) throws SQLException {
        return store.call(connection -> {
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            try {
                write(connection, table, lines);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return Bytes.wrap(lines.toByteArray());
        });
    }

    private static Page page(Connection connection, String query) throws SQLException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        long count = 0;
        long lastId = 0;
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery(query);
                JsonGenerator json = generator(lines)) {
            int width = rows.getMetaData().getColumnCount();
            for (; lines.size() < PAGE_BYTES && rows.next(); count++) {
                writeRow(rows, width, json);
                lastId = rows.getLong("id");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Page(Bytes.wrap(lines.toByteArray()), count, lastId);
    }

    private static JsonGenerator generator(OutputStream out) throws IOException {
        return Json.MAPPER
                .createGenerator(out)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT)
                .setRootValueSeparator(null);
    }

    private static void writeRow(ResultSet row, int width, JsonGenerator json) throws SQLException, IOException {
        json.writeStartArray();
        for (int i = 1; i <= width; i++) {
            Object value = row.getObject(i);
            if (value == null) json.writeNull();
            else if (value instanceof byte[] bytes) {
                json.writeBinary(bytes);
            } else if (value instanceof Boolean flag) {
                json.writeNumber(flag ? 1 : 0);
            } // As SQLite has it.
            else if (value instanceof Double number) {
                json.writeNumber(number);
            } else if (value instanceof Number number) {
                json.writeNumber(number.longValue());
            } else json.writeString(value.toString());
        }
        endLine(json);
    }

    private static void endLine(JsonGenerator json) throws IOException {
        json.writeEndArray();
        json.writeRaw('\n');
    }
}
