package dataswitch.streams.carrier;

import dataswitch.config.LinkSettings;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One carrier's protocol. The link's thread makes every call, and an {@link IOException} ends the connection. */
public interface Carrier {
    void connect(LinkSettings settings) throws IOException;

    /** Passes on what has arrived, and does the housekeeping that is due. Returns why nothing can be sent, or null. */
    @Nullable
    String poll() throws IOException;

    /** Returns how many unsettled sends the carrier can have at once. */
    int window();

    /** The carrier settles {@code send} now or later, from any thread. */
    void send(CarrierSend send) throws IOException;

    /** Called after the last {@link #send} of a pass, so that the sends can share one write. */
    default void flush() throws IOException {}

    /** Returns the time until the carrier must be polled again, even if nothing arrives. */
    default long idleNs() {
        return Long.MAX_VALUE;
    }

    /** Called once for every {@link #connect}. The link then settles the sends that are left. */
    void disconnect();

    /** Drops what has waited too long, or everything if the link is closing. */
    default void expire(boolean closing) {}

    /** Returns when the certificate that the carrier serves with ends. Any thread may call this. */
    default Optional<Instant> certificateExpiry() {
        return Optional.empty();
    }
}
