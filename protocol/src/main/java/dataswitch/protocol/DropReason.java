package dataswitch.protocol;

/** Why a telegram was dropped. {@code toString} returns the {@code reason} label of the metrics. */
public enum DropReason {
    UNKNOWN_SOURCE,
    MALFORMED,
    NO_ROUTE,
    UNKNOWN_PORT,
    BAD_ADDRESS,
    FORBIDDEN,
    LOOP,
    TOO_LONG,
    RATE_LIMITED,
    TOO_MANY_CONNECTIONS,
    INCOMPLETE,
    QUEUE_FULL,
    EXPIRED,
    SUPERSEDED,
    DUPLICATE,
    HANDLER_FAILED,
    SEND_FAILED,
    STORE_FULL,
    STORE_FAILED,
    SHUTDOWN,
    INTERNAL_ERROR,
    PURGED,
    OVER_QUOTA,
    BLOCKED;

    @Override
    public String toString() {
        return Words.of(this);
    }
}
