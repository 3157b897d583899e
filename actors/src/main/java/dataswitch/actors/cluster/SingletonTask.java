package dataswitch.actors.cluster;

import java.util.Optional;

/** Work that exactly one node of the cluster does, on a sharded actor. */
public interface SingletonTask {
    long OVER = -1;

    /** Does what is due. Gives the milliseconds until more is, or {@link #OVER}. */
    long runDue(long nowMs);

    /** This node's part has ended. */
    void end();

    /** Starts duties by name. */
    @FunctionalInterface
    interface Factory {
        /** Empty if there is no longer such a duty. {@code wake} has it work soon, and any thread may run it. */
        Optional<SingletonTask> start(String name, Runnable wake);
    }
}
