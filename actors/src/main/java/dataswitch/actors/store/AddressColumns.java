package dataswitch.actors.store;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.sql.ResultSet;
import java.sql.SQLException;

/** An address in the store: a column for the subscriber, and then one for the gateway. */
public final class AddressColumns {
    private AddressColumns() {}

    public static String text(Subscriber subscriber) {
        return (subscriber instanceof IpAddress ? "ip:" : "tetra:") + subscriber;
    }

    public static Address address(ResultSet row, int column) throws SQLException {
        String text = row.getString(column);
        Subscriber subscriber = (text.startsWith("ip:") ? Service.UDP : Service.SDS)
                .subscriber(Bytes.utf8(text.substring(text.indexOf(':') + 1)));
        if (subscriber == null) throw new SQLException("the store holds an address that this release cannot read");
        return new Address(subscriber, row.getInt(column + 1));
    }
}
