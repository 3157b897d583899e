package dataswitch.protocol.location;

import dataswitch.protocol.Bytes;
import java.time.Instant;

/**
 * A handler for units that log in, or want acknowledgements. It has settings of its own, learns who sent each telegram,
 * and answers with {@link Reading#withReply}. The jar names the class as a {@link LocationHandler}, like any other.
 *
 * <p>It may remember its units, and must limit that memory itself. A reload keeps the instance unless the jar or the
 * handler's settings have changed. Each node of a cluster has its own instance. Calls come one at a time, but a call
 * that has run out of time may still be running when the next one starts.
 */
public interface SessionHandler extends LocationHandler {
    /**
     * Reads the gateway's {@code handler-settings}, before the first telegram. A key that this method does not ask for
     * is an error in the configuration. It also runs for {@code check}, so it must not open or start anything.
     *
     * @throws HandlerConfig.Invalid to refuse the configuration
     */
    default void configure(HandlerConfig config) {}

    /** As {@link #read(Bytes, Instant)}. The switch calls only this method. */
    Reading read(Bytes telegram, Instant arrived, Sender sender);

    @Override
    default Reading read(Bytes telegram, Instant arrived) {
        return new Reading.Unreadable("the sender is not known");
    }
}
