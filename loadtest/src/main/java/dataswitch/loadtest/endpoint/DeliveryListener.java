package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;

/** Receives the telegrams that the switch delivers. */
@FunctionalInterface
public interface DeliveryListener {
    /** {@code atNs} is a time of {@link System#nanoTime}. */
    void onDelivery(Subscriber destination, Bytes telegram, long atNs);
}
