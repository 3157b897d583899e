package dataswitch.actors.cluster;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.OptionalLong;

/** What nodes send each other. A node is known by the random number of its present run. */
public sealed interface PeerMessage extends PeersActor.Command {
    long from();

    /**
     * All that a node has to say about itself. It is sent again and again, so losing one costs only time.
     *
     * @param stampNs the sender's clock, which the receiver echoes in its own status
     * @param cleared the terms of the receiver's claims for which the sender holds nothing that must go first
     */
    record Status(
            long from,
            long stampNs,
            OptionalLong echoNs,
            List<OwnedShard> ownedShards,
            List<Long> cleared,
            Profile profile)
            implements PeerMessage {}

    /** A shard that a node owns. Until it is open, only its former owner's telegrams may be sent to it. */
    record OwnedShard(String shard, long term, boolean open) {}

    /** What a node is like. {@code settings} is a fingerprint of its routing settings. */
    record Profile(String settings, boolean leaving, List<String> linksUp, List<Socket> listeners) {}

    /** A socket on which a node listens. */
    record Socket(Service protocol, Endpoint endpoint) {}

    /**
     * Telegrams for the receiver's shards. A node has one batch unanswered for each peer at most, and repeats it until
     * it is answered.
     */
    record Batch(long from, long to, long sequence, List<ShardBatch> shardBatches) implements PeerMessage {}

    /** Telegrams for one shard, in order. {@code fromPreviousOwner} ones come from its former owner. */
    record ShardBatch(String shard, boolean fromPreviousOwner, List<WireTelegram> telegrams) {}

    /**
     * The receiver has taken the batch, but for the parcels of {@code notOwned}. The next may hold {@code creditBytes}.
     */
    record Ack(long from, long sequence, List<String> notOwned, int creditBytes) implements PeerMessage {}

    /** Units behind NAT that the sender has heard, each with the port that it used. */
    record NatBindings(long from, List<NatBinding> bindings) implements PeerMessage {}

    /** See {@link NatBindings}. */
    record NatBinding(Address address, int port) {}

    /** Items that every node is to have. They are repeated until they are answered. */
    record ReplicationBatch(long from, long sequence, List<Bytes> items) implements PeerMessage {}

    /** The receiver has taken that news. */
    record ReplicationAck(long from, long sequence) implements PeerMessage {}
}
