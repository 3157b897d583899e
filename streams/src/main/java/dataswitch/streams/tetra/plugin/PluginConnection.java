package dataswitch.streams.tetra.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.transport.tetra.PluginLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.tetra.link.TetraHost;
import dataswitch.protocol.tetra.link.TetraSession;
import dataswitch.streams.VendorCalls;
import dataswitch.streams.connection.Connections;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection whose protocol is a vendor's code. A fault or a hang in that code ends only this connection. */
public final class PluginConnection implements TetraConnection {
    private static final long TICK_NS = SECONDS.toNanos(1);
    private static final Duration GOODBYE_TIME = Duration.ofMillis(500);

    private final PluginLinkSettings settings;
    private final Context context;
    private final VendorCalls calls;
    private final @Nullable TimedConnection socket;
    private final Duration timeout;
    private final SessionEvents events;
    private final long openedNs;
    private @Nullable TetraSession session;
    private long tickedNs;
    private int bytesPerCall = Integer.MAX_VALUE;
    private boolean hasStarted;
    private @Nullable String outage;
    private @Nullable SendListener sending;
    private @Nullable SendOutcome outcome;
    /** Ends the connection at the next poll, once the message that met it has been put off as unanswered. */
    private @Nullable IOException pendingFault;

    private PluginConnection(PluginLinkSettings settings, Context context, VendorCalls calls) throws IOException {
        this.settings = settings;
        this.context = context;
        this.calls = calls;
        this.timeout = settings.common().commandTimeout();
        this.events = new SessionEvents(settings.common().identity().orElseThrow(), context.wakeSignal(), timeout);
        // No dialogue is recorded, because only the vendor knows how the protocol spells its secrets.
        this.socket = settings.server().isEmpty()
                ? null
                : Connections.open(
                        settings.name(),
                        settings.server().get(),
                        timeout,
                        context.wakeSignal(),
                        context.observer().failures());
        this.openedNs = nowNs();
        this.tickedNs = openedNs;
    }

    /** A link uses the same {@code calls} for all its connections, which bounds the threads that can be stuck. */
    public static PluginConnection connect(PluginLinkSettings settings, Context context, VendorCalls calls)
            throws IOException {
        PluginConnection connection = new PluginConnection(settings, context, calls);
        try {
            connection.open();
            return connection;
        } catch (IOException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    private void open() throws IOException {
        session = call(() -> requireNonNull(settings.plugin().code().open(settings.settings(), events)), timeout);
        if (!await(() -> hasStarted)) throw new IOException("the network does not answer the login");
    }

    /** For the conformance test: from now on, the session gets the network's bytes one by one. */
    public void splitReads() {
        bytesPerCall = 1;
    }

    @Override
    public void poll(WantedTraffic wanted) throws IOException {
        if (pendingFault != null) throw pendingFault;
        read();
    }

    /** Returns false if the condition does not hold by the timeout. */
    private boolean await(BooleanSupplier condition) throws IOException {
        long deadlineNs = nowNs() + timeout.toNanos();
        for (handleEvents(); !condition.getAsBoolean(); read()) {
            if (nowNs() - deadlineNs >= 0) return false;
            context.wakeSignal().await(Math.min(TICK_NS, deadlineNs - nowNs()));
        }
        return true;
    }

    /** Reads one chunk at a time, so that a flood from the network leaves time for sending. */
    private void read() throws IOException {
        handleEvents();
        Bytes chunk = socket == null ? Bytes.EMPTY : socket.poll();
        if (!chunk.isEmpty()) context.wakeSignal().signal();
        while (!chunk.isEmpty()) {
            Bytes piece = chunk.slice(0, Math.min(chunk.size(), bytesPerCall));
            chunk = chunk.drop(piece.size());
            run(it -> it.onBytes(piece));
        }
        if (nowNs() - tickedNs >= TICK_NS) {
            tickedNs = nowNs();
            Duration age = Duration.ofNanos(tickedNs - openedNs);
            run(it -> it.onTick(age));
        }
    }

    @Override
    public SendOutcome send(Frame frame, SendListener sendListener) throws IOException {
        outcome = null;
        sending = sendListener;
        sendListener.onStarting();
        try {
            run(it -> it.send(frame.to(), frame.message()));
            // The connection cannot go on, because a late answer would be taken for that of the next message.
            if (!await(() -> outcome != null)) pendingFault = new IOException("the network does not answer a message");
        } catch (IOException fault) {
            pendingFault = fault;
        } finally {
            sending = null;
        }
        return requireNonNullElse(outcome, SendOutcome.UNANSWERED);
    }

    private void run(Consumer<TetraSession> step) throws IOException {
        TetraSession current = requireNonNull(session);
        call(Executors.callable(() -> step.accept(current)), timeout);
        handleEvents();
    }

    private <T> T call(Callable<T> vendorCode, Duration limit) throws IOException {
        try {
            return calls.call(vendorCode, limit);
        } catch (ExecutionException e) {
            throw new IOException(
                    "its plug-in has failed: " + SessionEvents.printable(String.valueOf(e.getCause())), e);
        } catch (TimeoutException e) {
            throw new IOException("its plug-in does not return", e);
        }
    }

    /** Takes only the events that wait now, since a vendor's own thread may go on adding more. */
    private void handleEvents() throws IOException {
        for (int left = events.count(); left > 0; left--) handle(requireNonNull(events.poll()));
    }

    private void handle(SessionEvents.Event event) throws IOException {
        if (event instanceof SessionEvents.Write write) {
            if (socket == null) throw new IOException("its plug-in needs the setting connect");
            socket.write(write.bytes(), timeout);
        } else if (event instanceof SessionEvents.Received received) {
            context.listener().onMessage(received.from(), received.to(), received.message(), null);
        } else if (event instanceof SessionEvents.ServingCell serving) {
            context.listener().onServingCell(serving.radio(), serving.cell());
        } else if (event instanceof SessionEvents.Answered answered) {
            onAnswer(answered.answer());
        } else if (event instanceof SessionEvents.Service service) {
            hasStarted = true;
            outage = service.outage();
        } else if (event instanceof SessionEvents.Skipped skipped) {
            context.observer().count(LinkObserver.Event.UNKNOWN_PDU);
            context.log().warn(() -> "link " + settings.name() + " skipped " + skipped.what());
        } else if (event instanceof SessionEvents.Failed failed) {
            throw new IOException(failed.cause());
        }
    }

    private void onAnswer(TetraHost.Answer answer) throws IOException {
        if (sending == null || outcome != null) throw new IOException("its plug-in has answered a message twice");
        if (answer == TetraHost.Answer.TAKEN) sending.onTaken();
        outcome = switch (answer) {
            case TAKEN -> SendOutcome.DONE;
            case BUSY -> SendOutcome.BUSY;
            case REFUSED -> SendOutcome.REFUSED;
        };
    }

    @Override
    public @Nullable String outage() {
        return outage;
    }

    @Override
    public int maxBytes() {
        return settings.plugin().maxBytes();
    }

    private long nowNs() {
        return context.clockNs().getAsLong();
    }

    /** Messages that the session has passed on are still delivered, since it may have confirmed them to the network. */
    @Override
    public void close() {
        boolean wasInterrupted = Thread.interrupted();
        try {
            if (session != null) call(Executors.callable(session::close), GOODBYE_TIME);
        } catch (IOException e) {
            context.log().warn(() -> "link " + settings.name() + " closes, and " + e.getMessage());
        }
        events.close();
        boolean isWritable = socket != null;
        for (SessionEvents.Event event = events.poll(); event != null; event = events.poll()) {
            try {
                if (event instanceof SessionEvents.Received) handle(event);
                if (event instanceof SessionEvents.Write last && isWritable) {
                    requireNonNull(socket).write(last.bytes(), GOODBYE_TIME);
                }
            } catch (IOException gone) {
                isWritable = false;
            }
        }
        if (socket != null) socket.close();
        if (wasInterrupted) Thread.currentThread().interrupt();
    }
}
