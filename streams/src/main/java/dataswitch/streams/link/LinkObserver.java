package dataswitch.streams.link;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.FailureListener;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Is told what happens on one link, other than the normal arrival and departure of telegrams. */
public interface LinkObserver {
    /** Events of the link itself. */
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
        CELL_REFUSED,
        SILENT_SMS,
        MAILBOX_CHECK,
        FAILED_SESSION
    }

    void count(Event event);

    /** For the faults in the switch's own code from which the link recovers. */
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

    /**
     * The link has sent a report or an acknowledgement of its own to a radio. It takes air time, but is no telegram.
     */
    void acknowledged(int gateway, TetraAddress radio);

    void reached(int gateway, DeliveryReport report);

    /**
     * A radio has transmitted a message. {@code radio} is null for the link's own radio, if its address is not known.
     */
    void crossedUplink(@Nullable TetraAddress radio, SdsMessage message);

    /** The network has named the cell that serves a radio, or none. Returns false if the switch cannot take that. */
    boolean servedBy(TetraAddress radio, Optional<String> cell);
}
