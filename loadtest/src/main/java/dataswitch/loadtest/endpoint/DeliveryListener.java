package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;

/** Is told what comes out of the switch. */
@FunctionalInterface
public interface DeliveryListener {
    /** The time is that of {@link System#nanoTime}. */
    void onDelivery(Subscriber destination, Bytes telegram, long atNs);
}
