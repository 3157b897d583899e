package dataswitch.actors.cluster;

import dataswitch.protocol.Bytes;
import java.util.Iterator;

/** What makes and reads the news that every node is to have. The cluster does not look into an item. */
public interface ReplicatedState {
    /** All that a node which has missed the news must be told. It is read bit by bit. */
    Iterator<Bytes> snapshot();

    void onReplicated(Bytes item);
}
