package dataswitch.streams.sds;

import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.connection.WakeSignal;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a TETRA network. Its methods block, on the link's thread, and meanwhile pass on what they hear. An
 * {@link IOException} ends the connection.
 */
public interface TetraConnection extends AutoCloseable {
    /** Connects, and registers with the other end. */
    @FunctionalInterface
    interface Connector {
        TetraConnection connect(Context context) throws IOException;
    }

    /** What a connection gets from its link. */
    record Context(
            Listener listener,
            LinkObserver observer,
            WakeSignal wakeSignal,
            RateLimitedLog log,
            LongSupplier clockNs) {}

    /** Where a connection reports what it hears. */
    interface Listener {
        /** {@code path} is null unless a radio in direct mode told it. */
        void onMessage(TetraAddress from, @Nullable TetraAddress to, SdsMessage message, @Nullable DirectModePath path);

        void onOwnAddress(TetraAddress own);
    }

    /**
     * The traffic that the link's gateways want.
     *
     * @param extraPis wanted if the radio will give them, and no fault if it will not
     */
    record WantedTraffic(NavigableSet<Integer> pis, NavigableSet<Integer> extraPis, Set<SdsType> types) {}

    /** One message to send. The path is null outside direct mode, and the storage for reports. */
    record Frame(
            TetraAddress to,
            SdsMessage message,
            @Nullable DirectModePath path,
            SdsSettings.@Nullable Storage storage) {}

    /** The steps of a send, told at once because a delivery report may come before the send returns. */
    interface SendListener {
        /** Just before the message is written, from which moment the gap to the next one runs. */
        void onStarting();

        void onTaken();

        void onTransmitted();

        /** It was taken, and has not gone out. */
        void onFailed();
    }

    /** How a send ended. */
    enum SendOutcome {
        /** Taken, and not known to have failed. */
        DONE,
        /** Not taken, for a reason that passes, such as a voice call. */
        BUSY,
        /** The radio is there but did not answer, so the message may have gone. */
        UNANSWERED,
        /** Taken, and then lost to other signalling. */
        COLLIDED,
        NOT_TRANSMITTED,
        REFUSED
    }

    /** Passes on what has arrived, and does whatever upkeep is due. It does not wait for more. */
    void poll(WantedTraffic wanted) throws IOException;

    /** Why nothing can be sent although the connection stands, or null. */
    @Nullable
    String outage();

    boolean inDirectMode();

    /** Whether messages carry a request for reports, and reports come back. */
    boolean hasReports();

    /** The longest message, from the PI on. */
    int maxBytes();

    /** Does what can be done for a frame ahead of its turn. */
    void prepare(Frame frame) throws IOException;

    SendOutcome send(Frame frame, SendListener sendListener) throws IOException;

    @Override
    void close();
}
