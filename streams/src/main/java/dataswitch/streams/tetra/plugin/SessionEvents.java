package dataswitch.streams.tetra.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Texts;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.link.TetraHost;
import dataswitch.streams.connection.WakeSignal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** What a vendor's session has told the switch, kept in order until the link's thread takes it. */
final class SessionEvents implements TetraHost {
    /** More than one read from the network can hold, at one event for each byte. */
    private static final int MAX_WAITING = 8192;

    sealed interface Event {}

    record Write(Bytes bytes) implements Event {}

    /** {@code outage} is null when the network is in service. */
    record Service(@Nullable String outage) implements Event {}

    record Failed(String cause) implements Event {}

    record Answered(Answer answer) implements Event {}

    record Received(TetraAddress from, TetraAddress to, SdsMessage message) implements Event {}

    record ServingCell(TetraAddress radio, Optional<String> cell) implements Event {}

    record Skipped(String what) implements Event {}

    private final BlockingQueue<Event> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final TetraAddress address;
    private final WakeSignal wakeSignal;
    private final Duration timeout;
    private volatile boolean closed;

    SessionEvents(TetraAddress address, WakeSignal wakeSignal, Duration timeout) {
        this.address = address;
        this.wakeSignal = wakeSignal;
        this.timeout = timeout;
    }

    /** A full queue holds the vendor's thread up. It throws if that does not help, so that nothing is lost silently. */
    private void add(Event event) {
        try {
            if (closed) throw new IllegalStateException("the connection is closed");
            if (!waiting.offer(event, timeout.toNanos(), NANOSECONDS)) {
                throw new IllegalStateException("the switch takes no more");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the connection is closing", e);
        }
        wakeSignal.signal();
    }

    @Nullable
    Event poll() {
        return waiting.poll();
    }

    int count() {
        return waiting.size();
    }

    void close() {
        closed = true;
    }

    @Override
    public TetraAddress address() {
        return address;
    }

    @Override
    public void write(Bytes bytes) {
        add(new Write(Bytes.wrap(bytes.toArray())));
    }

    @Override
    public void ready() {
        add(new Service(null));
    }

    @Override
    public void outOfService(String cause) {
        add(new Service(printable(cause)));
    }

    @Override
    public void fail(String cause) {
        add(new Failed(printable(cause)));
    }

    @Override
    public void answered(Answer answer) {
        add(new Answered(requireNonNull(answer)));
    }

    /**
     * The message is coded and read again. That checks its fields, recognises a status that is a short report, and
     * copies bytes that the vendor may go on to use.
     */
    @Override
    public void received(TetraAddress from, TetraAddress to, SdsMessage message) {
        SdsMessage checked = message instanceof SdsMessage.Malformed
                ? message
                : SdsCodec.decode(
                        message.type(), Bytes.wrap(SdsCodec.encode(message).toArray()));
        add(new Received(requireNonNull(from), requireNonNull(to), checked));
    }

    @Override
    public void servingCell(TetraAddress radio, @Nullable String cell) {
        add(new ServingCell(requireNonNull(radio), Optional.ofNullable(cell).map(SessionEvents::shortened)));
    }

    @Override
    public void skipped(String what) {
        add(new Skipped(printable(what)));
    }

    /** The text may quote the network, and goes into the log. */
    static String printable(String text) {
        return Texts.printable(Bytes.utf8(shortened(text)));
    }

    private static String shortened(String text) {
        return text.substring(0, Math.min(text.length(), 200));
    }
}
