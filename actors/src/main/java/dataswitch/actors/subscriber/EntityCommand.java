package dataswitch.actors.subscriber;

/** The messages to the sharded actors. */
public sealed interface EntityCommand permits EntityCommand.Control, ShardOwnerActor.Released, SubscriberActor.Retired {
    /** Commands that carry no data. Their names are part of the protocol between nodes. */
    enum Control implements EntityCommand {
        /**
         * Starts the actor. This is the only message that travels through the shard region. It may be lost, so the
         * sender repeats it until the actor runs.
         */
        START,
        ADVANCE,
        STOP
    }
}
