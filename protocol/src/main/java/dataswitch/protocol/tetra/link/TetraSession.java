package dataswitch.protocol.tetra.link;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import java.time.Duration;

/**
 * One connection of a {@link TetraLink}. The switch makes one call at a time. If a call throws, or takes longer than
 * {@code command-timeout}, the switch closes the connection and opens a new one.
 */
public interface TetraSession {
    /** Takes the next bytes from the network. They can end anywhere in a frame, and can hold several frames. */
    void onBytes(Bytes bytes);

    /**
     * Sends one message. The session then calls {@link TetraHost#answered} once, at once or when the network has
     * answered. The switch sends nothing else until then.
     */
    void send(TetraAddress to, SdsMessage message);

    /** Called about once a second, for keep-alive. {@code age} is the time since the session was opened. */
    default void onTick(Duration age) {}

    /** The last call. The session may still write a short goodbye. */
    default void close() {}
}
