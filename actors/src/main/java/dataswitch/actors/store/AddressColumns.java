package dataswitch.actors.store;

import dataswitch.protocol.Address;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Subscriber;
import java.sql.ResultSet;
import java.sql.SQLException;

/** An address in the store: a column for the subscriber, followed by a column for the gateway identifier. */
public final class AddressColumns {

    private AddressColumns() {}

    public static String text(Subscriber subscriber) {
        return AddressKind.prefixed(subscriber);
    }

    public static Address address(ResultSet row, int column) throws SQLException {
        Subscriber subscriber = AddressKind.parsePrefixed(row.getString(column));
        if (subscriber == null) throw new SQLException("the store holds an address that this release cannot read");
        return new Address(subscriber, row.getInt(column + 1));
    }
}
