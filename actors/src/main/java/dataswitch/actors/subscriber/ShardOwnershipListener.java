package dataswitch.actors.subscriber;

import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;

/** Is told when the cluster gives a shard to this node, or takes a shard away. */
public interface ShardOwnershipListener {
    void granted(String shard);

    /** The shard stays here until the result completes, or until the hand-off times out. */
    CompletionStage<Done> release(String shard);

    void ended(String shard);
}
