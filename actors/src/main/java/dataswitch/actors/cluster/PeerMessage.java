package dataswitch.actors.cluster;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.OptionalLong;

/** What nodes send each other. A node is identified by its UID, a random number that is new at each start. */
public sealed interface PeerMessage extends PeersActor.Command {
    long from();

    /**
     * A node's whole status. It is repeated as a heartbeat, so a lost status only causes a delay.
     *
     * @param stampNs the sender's clock, which the receiver echoes in its own status
     * @param cleared the terms of the receiver's opening shards for which the sender has no telegrams left to hand
     *     off
     */
    record Status(
            long from,
            long stampNs,
            OptionalLong echoNs,
            List<OwnedShard> ownedShards,
            List<Long> cleared,
            Profile profile)
            implements PeerMessage {}

    /**
     * A shard that a node owns. {@code term} is a random number that is new each time the node is given the shard.
     * Until the shard is open, only its former owner's telegrams may be sent to it.
     */
    record OwnedShard(String shard, long term, boolean open) {}

    /** The part of a status that seldom changes. {@code settings} is a fingerprint of its routing settings. */
    record Profile(String settings, boolean leaving, List<String> linksUp, List<Socket> listeners) {}

    /** A socket on which a node listens. */
    record Socket(Service protocol, Endpoint endpoint) {}

    /**
     * Telegrams for the receiver's shards. A node has at most one unacknowledged batch for each peer, and sends that
     * batch again until its ack arrives.
     */
    record Batch(long from, long to, long sequence, List<ShardBatch> shardBatches) implements PeerMessage {}

    /**
     * Telegrams for one shard, in order. {@code fromPreviousOwner} is true if they come from the former owner's queues.
     */
    record ShardBatch(String shard, boolean fromPreviousOwner, List<WireTelegram> telegrams) {}

    /**
     * Acknowledges a batch, except for the telegrams of the shards in {@code notOwned}. The next batch may hold up to
     * {@code creditBytes}.
     */
    record Ack(long from, long sequence, List<String> notOwned, int creditBytes) implements PeerMessage {}

    /** Units behind NAT from which the sending node has received, each with the unit's source port. */
    record NatBindings(long from, List<NatBinding> bindings) implements PeerMessage {}

    /** See {@link NatBindings}. */
    record NatBinding(Address address, int port) {}

    /** Items of the replicated state. The batch is sent again until its ack arrives. */
    record ReplicationBatch(long from, long sequence, List<Bytes> items) implements PeerMessage {}

    /** Acknowledges a {@link ReplicationBatch}. */
    record ReplicationAck(long from, long sequence) implements PeerMessage {}
}
