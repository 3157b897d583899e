package dataswitch.streams.carrier;

import dataswitch.config.LinkSettings;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One carrier's protocol. The link's thread makes every call, and an {@link IOException} ends the connection. */
public interface Carrier {
    void connect(LinkSettings settings) throws IOException;

    /** Passes on what has arrived, and does the upkeep that is due. Gives why nothing can be sent, or null. */
    @Nullable
    String poll() throws IOException;

    /** How many consignments it can have at once. */
    int window();

    /** It settles the consignment now or later, from any thread. */
    void send(CarrierSend send) throws IOException;

    /** After the last {@link #send} of a turn, so that they can share one write. */
    default void flush() throws IOException {}

    /** The time until it needs tending though nothing arrives. */
    default long idleNs() {
        return Long.MAX_VALUE;
    }

    /** After every {@link #connect}. The link then settles the consignments that are left. */
    void disconnect();

    /** Gives up on what has waited too long, or on everything if the link is closing. */
    default void expire(boolean closing) {}
}
