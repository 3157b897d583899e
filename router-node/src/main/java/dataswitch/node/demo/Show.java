package dataswitch.node.demo;

import java.io.IOException;

/** A demo that has started. */
public interface Show extends AutoCloseable {
    void tour() throws IOException, InterruptedException;

    /** Tells the user what to try. */
    void invite();

    /** Shows what has arrived since the last call. */
    void carryOn() throws IOException;

    @Override
    void close() throws IOException;
}
