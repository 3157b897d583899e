package dataswitch.node.demo;

import dataswitch.config.error.InvalidConfiguration;
import java.io.IOException;

/** A demo that has started. */
public interface RunningDemo extends AutoCloseable {
    void tour() throws IOException, InterruptedException;

    /** Starts the traffic that continues after the tour, and tells the user what to try. */
    void keepRunning() throws IOException, InvalidConfiguration;

    /** Prints what has arrived since the last call. */
    void poll() throws IOException;

    @Override
    void close() throws IOException;
}
