package dataswitch.actors.journal;

/** What can happen to a copy. Blocks hold the position in this list, so a new kind goes at the end. */
public enum StepKind {
    ARRIVED,
    /** The switch itself has made the telegram. */
    MADE,
    QUEUED,
    HANDED_ON,
    TAKEN_OVER,
    STORED,
    FOUND_IN_STORE,
    POSTPONED,
    PART_SENT,
    SENT,
    /** The location server was the telegram's only destination. */
    LOCATED,
    DROPPED,
    REPORTED;

    public boolean isFirst() {
        return this == ARRIVED || this == MADE;
    }

    /** Whether the switch no longer holds the copy. Reports may still follow. */
    public boolean isFinal() {
        return this == SENT || this == LOCATED || this == DROPPED;
    }
}
