package dataswitch.actors.location;

import dataswitch.actors.store.AddressColumns;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.Reason;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The columns in which a table holds one report in a row. */
final class PositionColumns {
    static final String KEY = "application, radio";
    static final String OTHERS = "time_ms, heard_ms, source, source_gateway, latitude, longitude, radius_m,"
            + " altitude_m, speed_kmh, heading_deg, reason, ignition, coarse";
    static final String ALL = KEY + ", " + OTHERS;

    private PositionColumns() {}

    static void bind(PreparedStatement statement, PositionRecord positionRecord) throws SQLException {
        statement.setString(1, positionRecord.radio().application());
        statement.setString(2, positionRecord.radio().name());
        statement.setLong(3, positionRecord.timeMs());
        statement.setLong(4, positionRecord.receivedMs());
        statement.setString(5, AddressColumns.text(positionRecord.source().subscriber()));
        statement.setInt(6, positionRecord.source().port());
        List<OptionalDouble> values = positionRecord
                .fix()
                .map(fix -> List.of(
                        OptionalDouble.of(fix.position().latitude()),
                        OptionalDouble.of(fix.position().longitude()),
                        fix.radiusM(),
                        fix.altitudeM(),
                        fix.speedKmh(),
                        fix.headingDeg()))
                .orElse(Collections.nCopies(6, OptionalDouble.empty()));
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).isPresent()) {
                statement.setDouble(7 + i, values.get(i).getAsDouble());
            } else {
                statement.setNull(7 + i, java.sql.Types.DOUBLE);
            }
        }
        statement.setInt(13, positionRecord.reason().code());
        statement.setString(14, String.valueOf(positionRecord.ignition().letter()));
        statement.setBoolean(15, positionRecord.coarse());
    }

    static PositionRecord read(ResultSet row) throws SQLException {
        Optional<Fix> fix = value(row, 7).isEmpty()
                ? Optional.empty()
                : Optional.of(new Fix(
                        new Position(row.getDouble(7), row.getDouble(8)),
                        value(row, 9),
                        value(row, 10),
                        value(row, 11),
                        value(row, 12)));
        return new PositionRecord(
                new RadioId(row.getString(1), row.getString(2)),
                AddressColumns.address(row, 5),
                row.getLong(4),
                row.getLong(3),
                fix,
                new Reason(row.getInt(13)),
                Ignition.ofLetter(row.getString(14)).orElse(Ignition.UNKNOWN),
                row.getBoolean(15));
    }

    private static OptionalDouble value(ResultSet row, int column) throws SQLException {
        double value = row.getDouble(column);
        return row.wasNull() ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
