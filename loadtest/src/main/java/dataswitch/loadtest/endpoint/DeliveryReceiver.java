package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Endpoint;
import java.io.Closeable;
import java.io.IOException;
import java.util.Set;

/** Receives the switch's deliveries for all destinations on one port. */
interface DeliveryReceiver extends Closeable {
    /** How many telegrams to read before other receivers get their turn. */
    int BATCH = 256;

    void add(AddressRange destinations) throws IOException;

    /** Passes on what has arrived, without blocking. Returns true if more telegrams may be waiting. */
    boolean poll(DeliveryListener deliveryListener) throws IOException;

    /** Returns the receiver's UDP sockets, at which the kernel may discard datagrams. */
    Set<Endpoint> datagramSockets();
}
