package dataswitch.actors.health;

/** The parts of a node that run by themselves. Each is a label of {@code dataswitch_internal_failures_total}. */
public enum Component {
    GATEWAY,
    /** The two streams between a gateway and one of its sockets or links. */
    STREAM,
    SOCKET,
    LINK,
    SUBSCRIBER,
    /** What listens to the events of telegrams, such as traces. */
    EVENTS,
    CLUSTER,
    STORE,
    CELL_SCHEDULER,
    LOCATIONS,
    MLP,
    CLIENTS,
    RECORDING,
    JOURNAL,
    USAGE,
    ADMIN,
    HOUSEKEEPING
}
