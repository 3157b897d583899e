package dataswitch.streams.tetra.pei;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.transport.ErrorClasses;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.PeiParser;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.connection.AtLines;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs AT commands on a radio's serial port. Unsolicited lines may come at any moment, and are handled as they come.
 */
final class PeiSession implements AutoCloseable {
    private static final int TRIES = 3;
    /** The data line follows its header at once, and takes under a second at 9600 baud. */
    private static final long DATA_WAIT_NS = SECONDS.toNanos(3);
    /** A radio that never stops writing must not keep the link from sending. */
    private static final int LINES_PER_PASS = 256;

    /** A complete incoming message. */
    record ReceivedMessage(TetraAddress from, SdsMessage message) {}

    /** The port works, but no answer has come. */
    private static final class Unanswered extends IOException {
        private static final long serialVersionUID = 1;

        Unanswered() {
            super("the radio does not answer; check its cable, baud and flow-control");
        }
    }

    private final TimedConnection connection;
    private final TetraConnection.Context context;
    private final Duration timeout;
    private final ErrorClasses errors;
    private final AtLines lines = new AtLines();
    private final RadioState radio = new RadioState();
    private Consumer<ReceivedMessage> messageListener = received -> {};
    private Consumer<String> textListener = text -> {};
    private PeiLine.@Nullable Incoming pendingHeader;
    private long headerNs;
    private long answeredNs;
    private boolean skipData;

    PeiSession(TimedConnection connection, TetraConnection.Context context, Duration timeout, ErrorClasses errors) {
        this.connection = connection;
        this.errors = errors;
        this.context = context;
        this.timeout = timeout;
        this.answeredNs = nowNs();
    }

    /**
     * Returns the radio's error, or null for OK. A command is repeated if its answer is lost, so it must be safe to
     * repeat.
     */
    PeiLine.@Nullable Failure command(String text) throws IOException {
        return run(text + "\r");
    }

    /**
     * For a command that a radio may not know. Some radios do not answer such a command at all, which counts as a
     * refusal if the radio still answers AT.
     */
    PeiLine.@Nullable Failure optional(String text) throws IOException {
        try {
            return command(text);
        } catch (Unanswered e) {
            ping();
            return new PeiLine.Failure(PeiLine.Failure.PLAIN);
        }
    }

    /** Returns the lines of the answer to an optional command, or empty if the radio refuses it. */
    Optional<List<String>> ask(String text) throws IOException {
        List<String> answer = new ArrayList<>();
        textListener = line -> {
            if (!line.equals("OK") && !line.equals(text) && answer.size() < LINES_PER_PASS) answer.add(line);
        };
        try {
            return optional(text) == null ? Optional.of(answer) : Optional.empty();
        } finally {
            textListener = line -> {};
        }
    }

    boolean isTemporary(PeiLine.Failure failure) {
        return errors.isTemporary(failure.code(), failure.isPassing());
    }

    /** Like {@link #command}, for text that already has its terminator. */
    PeiLine.@Nullable Failure run(String text) throws IOException {
        for (int i = 0; i < TRIES; i++) {
            readPending();
            write(text);
            long deadlineNs = deadlineNs();
            for (PeiLine line = next(deadlineNs); line != null; line = next(deadlineNs)) {
                if (line == PeiLine.Mark.OK) return null;
                if (!(line instanceof PeiLine.Failure failure)) continue;
                if (failure.code() != PeiLine.Failure.ANSWER_CUT_SHORT || i == TRIES - 1) return failure;
                break;
            }
        }
        throw new Unanswered();
    }

    /** Sends AT until the radio answers OK. Bytes left over in the radio can make the first answer an error. */
    void ping() throws IOException {
        for (int i = 0; i < TRIES; i++) {
            if (command("AT") == null) return;
        }
        throw new IOException("the radio answers AT with an error");
    }

    void write(String text) throws IOException {
        connection.write(Bytes.wrap(text.getBytes(US_ASCII)), timeout);
    }

    /**
     * Handles the lines that have come, so that a late result of the last command is not matched to the next command.
     */
    void readPending() throws IOException {
        for (int i = 0; i < LINES_PER_PASS; i++) {
            if (poll() == null) return;
        }
        context.wakeSignal().signal();
    }

    /** Returns the next line, or null at the deadline. */
    @Nullable
    PeiLine next(long deadlineNs) throws IOException {
        while (nowNs() - deadlineNs < 0) {
            PeiLine line = poll();
            if (line != null) return line;
            context.wakeSignal().await(deadlineNs - nowNs());
        }
        return null;
    }

    private @Nullable PeiLine poll() throws IOException {
        String text = lines.poll(connection, LINES_PER_PASS);
        if (text == null) {
            if (nowNs() - headerNs > DATA_WAIT_NS) dropPendingHeader(DropReason.INCOMPLETE);
            return null;
        }
        textListener.accept(text);
        PeiLine line = PeiParser.parse(text);
        dispatch(line);
        return line;
    }

    private void dispatch(PeiLine line) {
        PeiLine.Incoming waiting = pendingHeader;
        boolean belongsToMessage = skipData || waiting != null;
        skipData = false;
        if (waiting != null && line instanceof PeiLine.Hex hex) {
            pendingHeader = null;
            onMessage(waiting, hex);
            return;
        }
        dropPendingHeader(DropReason.MALFORMED);
        radio.onLine(line, nowNs());
        if (line == PeiLine.Mark.OK || line instanceof PeiLine.Failure) {
            answeredNs = nowNs();
        } else if (line instanceof PeiLine.Incoming incoming) {
            pendingHeader = incoming;
            headerNs = nowNs();
        } else if (line instanceof PeiLine.BadIncoming) {
            context.observer().dropped(DropReason.MALFORMED, null);
            skipData = true;
        } else if (line instanceof PeiLine.Identity identity && identity.isIndividual()) {
            context.listener().onOwnAddress(identity.address());
        } else if ((line == PeiLine.Mark.NOISE || line instanceof PeiLine.Hex) && !belongsToMessage) {
            context.observer().count(LinkObserver.Event.NOISE);
        }
    }

    private void onMessage(PeiLine.Incoming incoming, PeiLine.Hex hex) {
        Bytes data = PeiParser.data(hex, incoming.bits());
        TetraAddress from = incoming.from();
        if (data == null || from == null) {
            context.observer().dropped(data == null ? DropReason.MALFORMED : DropReason.UNKNOWN_SOURCE, from);
            return;
        }
        SdsMessage message = SdsCodec.decode(incoming.type(), data);
        messageListener.accept(new ReceivedMessage(from, message));
        context.listener().onMessage(from, incoming.to(), message, radio.takeAnnouncedPath(nowNs()));
    }

    private void dropPendingHeader(DropReason reason) {
        if (pendingHeader != null) context.observer().dropped(reason, pendingHeader.from());
        pendingHeader = null;
    }

    /** {@code listener} is the send in progress. It sees each incoming message before the link does. */
    void setMessageListener(Consumer<ReceivedMessage> listener) {
        messageListener = listener;
    }

    /** Returns the time since the radio last finished a command. */
    long idleNs() {
        return nowNs() - answeredNs;
    }

    long deadlineNs() {
        return nowNs() + timeout.toNanos();
    }

    long nowNs() {
        return context.clockNs().getAsLong();
    }

    RadioState radio() {
        return radio;
    }

    @Override
    public void close() {
        dropPendingHeader(DropReason.INCOMPLETE);
        connection.close();
    }
}
