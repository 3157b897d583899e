package dataswitch.actors.journal;

/** What has become of a copy. */
public enum CopyState {
    /** In a queue or in the store. */
    WAITING,
    /** It has left the switch, and nothing more is known. */
    SENT,
    /** The far end has said so. For a group, at least one member has. */
    RECEIVED,
    /** The network has reported failure. */
    FAILED,
    /** A report was asked for, and none came in time. */
    UNCONFIRMED,
    DROPPED,
    /** The node that held it has died, or the journal has lost its last steps. */
    UNKNOWN
}
