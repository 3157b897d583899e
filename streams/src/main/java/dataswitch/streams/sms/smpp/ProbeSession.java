package dataswitch.streams.sms.smpp;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.link.Probe;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The connections of a probe. Whatever the centre delivers is refused with a temporary error, so that the centre keeps
 * it, except for what the probe is waiting for.
 */
final class ProbeSession implements AutoCloseable {
    private static final Duration UNBIND_TIMEOUT = Duration.ofSeconds(2);

    /** The dialogue looks for each hidden message at every byte, so their number needs a bound. */
    private static final int MAX_HIDDEN = 256;

    private final SmppSettings settings;
    private final Probe probe;
    private final Set<Bytes> leftAtCentre;
    private final List<SmppConnection> connections = new ArrayList<>();

    /** Adds the body of each refused delivery to {@code leftAtCentre}. */
    ProbeSession(SmppSettings settings, Probe probe, Set<Bytes> leftAtCentre) {
        this.settings = settings;
        this.probe = probe;
        this.leftAtCentre = leftAtCentre;
    }

    SmppConnection connect(int bind) throws IOException {
        SmppConnection connection = new SmppConnection(
                probe.open(
                        SmppConnection.serverFor(bind, settings),
                        settings.times().responseTimeout()),
                settings,
                probe.context(),
                cause -> probe.tell("a PDU cannot be read", cause));
        connections.add(connection);
        return connection;
    }

    /** Sends a request on the first connection. Returns its response, or null if none comes in time. */
    @Nullable
    Pdu ask(int command, Bytes body, Consumer<Received> onDelivery) throws IOException {
        SmppConnection first = connections.get(0);
        int sequence = first.request(command, body);
        long deadlineNs = deadlineAfter(settings.times().responseTimeout());
        for (Received next = next(deadlineNs); next != null; next = next(deadlineNs)) {
            boolean isResponse = (next.pdu.command() & Pdu.RESPONSE) != 0;
            if (isResponse && next.connection.equals(first) && next.pdu.sequence() == sequence) return next.pdu;
            if (next.pdu.isDelivery()) onDelivery.accept(next);
        }
        return null;
    }

    /** A PDU, and the connection on which to answer it. */
    record Received(SmppConnection connection, Pdu pdu) {}

    long deadlineAfter(Duration time) {
        return probe.context().nowNs() + time.toNanos();
    }

    /** Returns the next PDU from any connection, or null at the deadline. */
    @Nullable
    Received next(long deadlineNs) throws IOException {
        while (probe.context().nowNs() - deadlineNs < 0) {
            for (SmppConnection connection : connections) {
                connection.flush();
                Pdu pdu = connection.poll();
                if (pdu != null) return new Received(connection, pdu);
            }
            probe.context().wakeSignal().await(deadlineNs - probe.context().nowNs());
        }
        return null;
    }

    /** Leaves a delivery at the centre, and keeps it out of the saved dialogue. */
    void refuse(Received delivery) {
        Bytes body = delivery.pdu.body();
        if (leftAtCentre.size() < MAX_HIDDEN && leftAtCentre.add(body)) {
            probe.dialogue().hide(body);
        }
        delivery.connection.write(delivery.pdu.answer(Pdu.TEMPORARY_ERROR));
    }

    /** Waits for the response to each unbind, since an account may allow only one bind at a time. */
    @Override
    public void close() {
        try {
            long open = connections.stream().filter(SmppConnection::unbind).count();
            long deadlineNs = deadlineAfter(UNBIND_TIMEOUT);
            while (open > 0) {
                Received next = next(deadlineNs);
                if (next == null) break;
                if (next.pdu.isDelivery()) refuse(next);
                if (next.pdu.command() == (Pdu.UNBIND | Pdu.RESPONSE)) open--;
            }
        } catch (IOException closed) {
            // Many centres close the connection instead of answering.
        }
        connections.forEach(SmppConnection::close);
    }
}
