package dataswitch.actors.cluster;

import dataswitch.config.SwitchSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Address;
import java.util.List;

/** What the cluster needs from the rest of its node. */
public interface ClusterHost {
    SwitchSettings settings();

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
