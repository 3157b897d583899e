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

    /** Lets a link that dials out connect, or makes it stop. True once it has done as told. */
    boolean holdLink(String name, boolean held);

    /** The node now owns this shard's stored telegrams. */
    void holdStored(String shard);

    /** Lets go of them. True once none is being sent and the store knows of all that were. */
    boolean releaseStored(String shard, boolean force);

    /** The lease has come back, so the links may pull again. */
    void resumeDeliveries();

    void onNatBinding(String node, Address unit, int port);

    /** The other nodes' sockets, to which nothing may be delivered. */
    void peersListenOn(List<Listener> listeners);
}
