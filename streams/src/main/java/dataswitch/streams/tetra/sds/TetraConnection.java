package dataswitch.streams.tetra.sds;

import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.connection.Dialogue;
import dataswitch.streams.connection.WakeSignal;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a TETRA network. Its methods block the link's thread, and meanwhile pass incoming messages to the
 * listener. An {@link IOException} ends the connection.
 */
public interface TetraConnection extends AutoCloseable {
    /** Connects, and registers with the other end. */
    @FunctionalInterface
    interface Connector {
        TetraConnection connect(Context context) throws IOException;
    }

    /** What a connection gets from its link. Only a probe has a {@code dialogue} to record in. */
    record Context(
            Listener listener,
            LinkObserver observer,
            WakeSignal wakeSignal,
            RateLimitedLog log,
            LongSupplier clockNs,
            @Nullable Dialogue dialogue) {
        public static Context of(LinkDriver.Context link, Listener listener, @Nullable Dialogue dialogue) {
            return new Context(listener, link.observer(), link.wakeSignal(), link.log(), link.clockNs(), dialogue);
        }
    }

    /** Receives a connection's incoming messages, and the radio's own address. */
    interface Listener {
        /** {@code path} is null unless a radio in direct mode announced the path. */
        void onMessage(TetraAddress from, @Nullable TetraAddress to, SdsMessage message, @Nullable DirectModePath path);

        void onOwnAddress(TetraAddress own);

        /** {@code cell} is empty if the radio has left the network. */
        default void onServingCell(TetraAddress radio, Optional<String> cell) {}
    }

    /** The traffic that the link's gateways want. A radio may refuse {@code extraPis} without causing a warning. */
    record WantedTraffic(NavigableSet<Integer> pis, NavigableSet<Integer> extraPis, Set<SdsType> types) {}

    /** One message to send. {@code path} is null outside direct mode. {@code storage} is null for a delivery report. */
    record Frame(
            TetraAddress to,
            SdsMessage message,
            @Nullable DirectModePath path,
            SdsSettings.@Nullable Storage storage) {}

    /** Is told of each step of a send at once, because a delivery report may come before the send returns. */
    interface SendListener {
        /** Called just before the message is written. The gap to the next message starts here. */
        void onStarting();

        void onTaken();

        void onTransmitted();

        /** The radio has refused the message, or has accepted it and then failed to transmit it. */
        void onFailed();
    }

    /** How a send ended. */
    enum SendOutcome {
        /** The message was accepted, and is not known to have failed. */
        DONE,
        /** The message was not accepted, for a temporary reason such as a voice call. */
        BUSY,
        /** The radio is there but did not answer, so the message may have been sent. */
        UNANSWERED,
        /** The message was accepted, and then lost to other signalling. */
        COLLIDED,
        NOT_TRANSMITTED,
        REFUSED
    }

    /** Passes on what has arrived, and does the housekeeping that is due. It does not wait for more messages. */
    void poll(WantedTraffic wanted) throws IOException;

    /** Returns why nothing can be sent although the connection is open, or null. */
    @Nullable
    String outage();

    default boolean inDirectMode() {
        return false;
    }

    /** Returns the length of the longest message, counted from the PI. */
    int maxBytes();

    /** Prepares the radio for a frame while the link waits for the minimum gap to end. */
    default void prepare(Frame frame) throws IOException {}

    SendOutcome send(Frame frame, SendListener sendListener) throws IOException;

    @Override
    void close();
}
