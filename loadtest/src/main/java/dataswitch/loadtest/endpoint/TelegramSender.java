package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;

/** Takes telegrams into the switch. No call waits, and all come from one thread. */
public interface TelegramSender {
    /** False if there is no room now. An IP sender is an address of this machine, or the wildcard for any. */
    boolean offer(Subscriber sender, Bytes telegram) throws IOException;

    /** Moves what was offered along. It must be called until the inlet is idle. */
    default void flush() throws IOException {}

    boolean isIdle();

    /** How many of those that it took were refused by the switch, or could not be sent. */
    long failed();

    /** Whether the switch gets them in the order in which they were offered. */
    default boolean keepsOrder() {
        return true;
    }

    /** Whether its room is a number of connections that the user chose, rather than the switch's to give. */
    default boolean usesConnections() {
        return false;
    }
}
