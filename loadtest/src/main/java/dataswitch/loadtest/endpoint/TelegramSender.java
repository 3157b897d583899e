package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;

/** Sends telegrams to the switch. No method blocks, and all calls come from one thread. */
public interface TelegramSender {
    /**
     * Returns false if the telegram cannot be taken at this moment. An IP {@code sender} is an address of this machine,
     * or the wildcard for any address.
     */
    boolean offer(Subscriber sender, Bytes telegram) throws IOException;

    /** Continues to send the offered telegrams. Call it until {@link #isIdle} is true. */
    default void flush() throws IOException {}

    boolean isIdle();

    /** Returns how many of the taken telegrams the switch refused, or could not be sent. */
    long failed();

    /** Whether the switch gets the telegrams in the order in which they were offered. */
    default boolean keepsOrder() {
        return true;
    }

    /** Whether this sender is limited by a number of connections that the user chose, and not by the switch. */
    default boolean usesConnections() {
        return false;
    }
}
