package dataswitch.streams.link;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.FailureListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts what happens on one link, beside the telegrams that it hands over and settles. */
public interface LinkObserver {
    /** Things that are no telegram. */
    enum Event {
        CONNECTED,
        LOST,
        RESTARTED,
        NOISE,
        UNKNOWN_PDU,
        BUSY,
        RETRIED,
        REPORT_SENT,
        REPORT_ABANDONED,
        REPORT_UNMATCHED,
        PATH_SEARCH,
        MAILBOX_CHECK,
        FAILED_SESSION
    }

    void count(Event event);

    /** For the faults of our own from which the link recovers. */
    FailureListener failures();

    /** A message arrived and was dropped before any gateway could be named for it. */
    void dropped(DropReason reason, @Nullable Subscriber sender);

    /** A message for this gateway arrived, and was dropped before the gateway saw it. */
    void dropped(int gateway, DropReason reason, Subscriber sender);

    /** None of the gateways that a message could be for has its sender among its subscribers. */
    default void droppedByAll(List<? extends GatewayAttachment> candidates, Subscriber sender) {
        if (candidates.size() == 1) {
            dropped(candidates.get(0).gateway().id(), DropReason.UNKNOWN_SOURCE, sender);
        } else {
            dropped(candidates.isEmpty() ? DropReason.UNKNOWN_PORT : DropReason.UNKNOWN_SOURCE, sender);
        }
    }

    void reached(int gateway, DeliveryReport report);

    /** A radio has transmitted a message. It is null for the link's own radio if that has not told its address. */
    void crossedUplink(@Nullable TetraAddress radio, SdsMessage message);
}
