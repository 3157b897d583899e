package dataswitch.actors.subscriber;

import dataswitch.protocol.DropReason;

/** The store's hold on a telegram of which a queue has only a copy. The store does all of the counting for it. */
public interface StoredDeliveryCallback {

    void delivered(long latencyNs);

    /** The copy is gone. Whether the telegram is too is the store's decision. */
    void dropped(DropReason reason);

    /** The other side refuses it, and would again. */
    void failedPermanently();
}
