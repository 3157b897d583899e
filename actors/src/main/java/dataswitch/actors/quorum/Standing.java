package dataswitch.actors.quorum;

/** Where a node stands. The names are part of the protocol between nodes. */
enum Standing {
    /** It is in no cluster. */
    WAITING,
    /** Its cluster may not deliver yet, or not at present. */
    FORMING,
    SERVING,
    /** An operator has let its cluster deliver without a quorum. */
    FORCED
}
