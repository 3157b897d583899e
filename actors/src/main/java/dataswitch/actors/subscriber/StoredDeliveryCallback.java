package dataswitch.actors.subscriber;

import dataswitch.protocol.DropReason;

/**
 * Tells the store the result of one try to deliver a stored telegram. The queue does not count such a telegram: the
 * store does.
 */
public interface StoredDeliveryCallback {

    void delivered(long latencyNs);

    /** The queue has dropped its entry. The store decides whether to retry or to drop the telegram. */
    void dropped(DropReason reason);

    /** The receiver has refused the telegram, and a retry would not help. */
    void failedPermanently();
}
