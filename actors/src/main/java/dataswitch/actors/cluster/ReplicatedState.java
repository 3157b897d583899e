package dataswitch.actors.cluster;

import dataswitch.protocol.Bytes;
import java.util.Iterator;

/** State of which every node keeps a copy. The cluster carries its items as bytes, and does not read them. */
public interface ReplicatedState {
    /**
     * Returns the whole state, for a peer that is new or has missed items. The iterator is read on a socket thread, so
     * neither this method nor a step of the iterator may scan or copy the state.
     */
    Iterator<Bytes> snapshot();

    /** Applies an item from another node. Runs on a socket thread, and must not block. */
    void onReplicated(Bytes item);
}
