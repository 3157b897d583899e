package dataswitch.streams.link;

/** How far a telegram for a shared link is known to have come. */
public enum DeliveryStage {
    /** Our radio, the router or the carrier has it. */
    TAKEN,
    /** Our radio has put it on the air. */
    TRANSMITTED,
    /** The network keeps it for a radio that it cannot reach. */
    STORED,
    /** The network has sent it on to a group or another network. */
    FORWARDED,
    RECEIVED,
    /** Somebody, or some program, has read it. */
    CONSUMED,
    /** A radio has answered a call-out with a message of its own. */
    ANSWERED,
    FAILED,
    /** The report that was asked for did not come in time. It may still. */
    UNCONFIRMED
}
