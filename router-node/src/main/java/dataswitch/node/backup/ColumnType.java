package dataswitch.node.backup;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Locale;

/** The types of column that the schemas use, whatever SQLite and PostgreSQL call them. */
enum ColumnType {
    INTEGER(Types.BIGINT),
    REAL(Types.DOUBLE),
    BOOLEAN(Types.BOOLEAN),
    TEXT(Types.VARCHAR),
    BYTES(Types.BINARY);

    private final int sqlType;

    ColumnType(int sqlType) {
        this.sqlType = sqlType;
    }

    static ColumnType of(ResultSetMetaData columns, int index) throws SQLException {
        String name = columns.getColumnTypeName(index).toLowerCase(Locale.ROOT);
        return switch (name) {
            case "integer", "bigint", "int4", "int8" -> INTEGER;
            case "double precision", "float8" -> REAL;
            case "boolean", "bool" -> BOOLEAN;
            case "text" -> TEXT;
            case "blob", "bytea" -> BYTES;
            default -> throw new SQLException("a backup cannot hold a column of type " + name);
        };
    }

    /** Binds the value at which the parser stands. */
    void bind(PreparedStatement insert, int index, JsonParser json) throws SQLException, IOException {
        if (json.currentToken() == JsonToken.VALUE_NULL) {
            insert.setNull(index, sqlType);
            return;
        }
        switch (this) {
            case INTEGER -> insert.setLong(index, json.getLongValue());
            case REAL -> insert.setDouble(index, json.getValueAsDouble()); // Also reads "NaN" and "Infinity".
            case BOOLEAN -> insert.setBoolean(index, json.getIntValue() != 0);
            case TEXT -> insert.setString(index, json.getText());
            case BYTES -> insert.setBytes(index, json.getBinaryValue());
        }
    }
}
