package dataswitch.actors.cluster;

import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Address;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the cluster needs from the rest of its node. */
public interface ClusterHost {
    SwitchSettings settings();

    /**
     * Returns the gateway if this node can deliver through it. That includes a gateway that a change has removed, until
     * all nodes have stopped routing to it.
     */
    @Nullable
    GatewaySettings deliveringGateway(int gatewayId);

    /** Whether other nodes may already have gateways that this node is about to get. */
    boolean expectsChange();

    /** The names of the links that can send from this node. */
    List<String> linksUp();

    /**
     * Lets an outbound link connect if {@code held}, or else makes it disconnect. Returns true once the link has
     * obeyed.
     */
    boolean holdLink(String name, boolean held);

    /** The node now owns this shard's stored telegrams. */
    void holdStored(String shard);

    /**
     * Releases the shard's stored telegrams. Returns true once none is being sent, and the store has recorded all
     * results.
     */
    boolean releaseStored(String shard, boolean force);

    /** The lease has come back, so the links may pull again. */
    void resumeDeliveries();

    void onNatBinding(String node, Address unit, int port);

    /** The other nodes' sockets, to which nothing may be delivered. */
    void peersListenOn(List<Listener> listeners);
}
