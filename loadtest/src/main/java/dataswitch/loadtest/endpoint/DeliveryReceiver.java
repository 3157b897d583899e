package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Endpoint;
import java.io.Closeable;
import java.io.IOException;
import java.util.Set;

/** The sockets of the destinations on one port. */
interface DeliveryReceiver extends Closeable {
    /** So many telegrams are read at once, before others have their turn. */
    int BATCH = 256;

    void add(AddressRange destinations) throws IOException;

    /** Does not wait. True if more may be there already. */
    boolean poll(DeliveryListener deliveryListener) throws IOException;

    /** Its UDP sockets, at which the kernel may discard. */
    Set<Endpoint> datagramSockets();
}
