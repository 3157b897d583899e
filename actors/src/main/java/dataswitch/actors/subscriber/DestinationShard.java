package dataswitch.actors.subscriber;

/** The shard of a telegram's destination, as {@link DirectDelivery} sees it. */
public interface DestinationShard {
    String name();

    /** Whether this node delivers for the shard now. It takes no lock. */
    boolean isOpen();

    /** Runs the action if the shard is open, and keeps the shard from closing meanwhile. */
    void runIfOpen(Runnable action);
}
