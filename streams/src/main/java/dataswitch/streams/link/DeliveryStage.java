package dataswitch.streams.link;

/** How far a telegram on a shared link is known to have come. */
public enum DeliveryStage {
    /** Our radio, the router or the carrier has accepted the telegram. */
    TAKEN,
    /** Our radio has transmitted the telegram. */
    TRANSMITTED,
    /** The network has stored the telegram for a radio that it cannot reach. */
    STORED,
    /** The network has forwarded the telegram to a group or to another network. */
    FORWARDED,
    RECEIVED,
    /** A person or a program has read the telegram. */
    CONSUMED,
    /** A radio has answered a call-out with a message of its own. */
    ANSWERED,
    FAILED,
    /** The requested delivery report did not come in time. It may still come. */
    UNCONFIRMED
}
