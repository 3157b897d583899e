package dataswitch.actors.subscriber;

/** What the sharded entities are told. */
public sealed interface EntityCommand permits EntityCommand.Control, ShardOwnerActor.Released, SubscriberActor.Retired {
    /** Orders that need no data. */
    enum Control implements EntityCommand {
        /**
         * Starts the entity. The only message that travels through the shard region; it is repeated until it takes
         * effect.
         */
        START,
        ADVANCE,
        STOP
    }
}
