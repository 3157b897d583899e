package dataswitch.protocol.tetra.link;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import org.jspecify.annotations.Nullable;

/**
 * The switch, as a {@link TetraSession} sees it. Any thread may call these methods, so a session can also use a
 * vendor's client library in place of the switch's connection. Once the session is closed, they throw {@link
 * IllegalStateException}. Only the switch implements this interface.
 */
public interface TetraHost {
    /** The network's answer to a message. */
    enum Answer {
        /** The network has the message. */
        TAKEN,
        /** The network has not taken the message, but may later. The message waits, or takes another link. */
        BUSY,
        /** The network will never take the message. */
        REFUSED
    }

    /** Returns the link's {@code issi}. */
    TetraAddress address();

    /** Writes to the link's connection. It needs a link that has {@code connect}. */
    void write(Bytes bytes);

    /** The network has accepted the login, or is back in service. */
    void ready();

    /** The connection is open, but the network can take no message until {@link #ready}. */
    void outOfService(String cause);

    /** Ends the connection. The switch shows the cause as the link's status, and connects again. */
    void fail(String cause);

    /** Answers the last call of {@link TetraSession#send}. */
    void answered(Answer answer);

    /**
     * Passes on a message or a report. {@code to} is the host's address or a group. A report that the network makes for
     * an absent radio must come {@code from} that radio. Pass {@link SdsMessage.Malformed} to count a message that
     * cannot be read.
     */
    void received(TetraAddress from, TetraAddress to, SdsMessage message);

    /**
     * Names the cell that serves a radio, by its name in settings. Pass null if the radio has left the network.
     * The switch forgets the cell after an hour, so call this again within that time. A call with every message is
     * cheap. An unknown name is counted, and is taken as null.
     */
    void servingCell(TetraAddress radio, @Nullable String cell);

    /** Counts and logs a frame that the session does not know, and has skipped. */
    void skipped(String what);
}
