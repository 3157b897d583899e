package dataswitch.node.backup;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dataswitch.node.admin.Json;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Inserts what {@link TableDump} wrote. Columns are matched by name, and one that the dump lacks gets its default. */
final class TableLoad {
    private static final int BATCH_ROWS = 1000;
    private static final long BATCH_BYTES = 4 << 20;

    private TableLoad() {}

    static void load(InputStream lines, Connection connection, String table) throws SQLException, IOException {
        Map<String, ColumnType> known = columnsOf(connection, table);
        try (JsonParser json = Json.MAPPER.createParser(lines)) {
            List<String> names = new ArrayList<>();
            List<ColumnType> types = new ArrayList<>();
            json.nextToken();
            while (json.nextToken() == JsonToken.VALUE_STRING) {
                ColumnType type = known.get(json.getText());
                if (type == null) throw Restore.laterRelease("a column " + table + "." + json.getText());
                names.add(json.getText());
                types.add(type);
            }
            try (PreparedStatement insert =
                    connection.prepareStatement("INSERT INTO " + table + " (" + String.join(",", names) + ") VALUES ("
                            + String.join(",", Collections.nCopies(names.size(), "?")) + ")")) {
                insertRows(json, types, insert);
            }
        } catch (JsonProcessingException e) {
            // Its own message would quote the row.
            throw new IOException("The archive's rows for " + table + " cannot be read.", e);
        }
    }

    private static void insertRows(JsonParser json, List<ColumnType> types, PreparedStatement insert)
            throws SQLException, IOException {
        long batchStart = 0;
        for (long rows = 1; json.nextToken() != null; rows++) {
            for (int i = 0; i < types.size(); i++) {
                JsonToken value = json.nextToken();
                if (value == null || !value.isScalarValue()) throw new JsonParseException(json, "too few values");
                types.get(i).bind(insert, i + 1, json);
            }
            if (json.nextToken() != JsonToken.END_ARRAY) throw new JsonParseException(json, "too many values");
            insert.addBatch();
            long offset = json.currentLocation().getByteOffset();
            if (rows % BATCH_ROWS == 0 || offset - batchStart > BATCH_BYTES) {
                insert.executeBatch();
                batchStart = offset;
            }
        }
        insert.executeBatch();
    }

    private static Map<String, ColumnType> columnsOf(Connection connection, String table) throws SQLException {
        Map<String, ColumnType> types = new HashMap<>();
        try (Statement select = connection.createStatement();
                ResultSet none = select.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
            ResultSetMetaData columns = none.getMetaData();
            for (int i = 1; i <= columns.getColumnCount(); i++) {
                types.put(columns.getColumnName(i), ColumnType.of(columns, i));
            }
        }
        return types;
    }
}
