package dataswitch.streams.sms.smpp;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkDriver;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One bound SMPP connection. It answers {@code enquire_link} and {@code unbind}, and sends its own keep-alives. */
final class SmppConnection implements AutoCloseable {
    /** The longest {@code message_payload}, plus room for the other fields. */
    private static final int MAX_PDU_BYTES = 66 << 10;

    /** A greater length cannot belong to a PDU, and means that the framing is lost. */
    private static final int MAX_SKIPPED_BYTES = 16 << 20;

    private static final Duration UNBIND_TIMEOUT = Duration.ofSeconds(1);

    private final SmppSettings settings;
    private final LinkDriver.Context context;
    private final Consumer<String> onMalformed;
    private final TimedConnection connection;
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private Bytes unread = Bytes.EMPTY;

    private int toSkip;
    private int sequence;
    private long lastReceivedNs;
    private boolean enquiring;
    private boolean bound;

    SmppConnection(
            TimedConnection connection,
            SmppSettings settings,
            LinkDriver.Context context,
            Consumer<String> onMalformed) {
        this.connection = connection;
        this.settings = settings;
        this.context = context;
        this.onMalformed = onMalformed;
        this.lastReceivedNs = nowNs();
    }

    /** Returns the command of each bind that the mode needs. The one that can submit is first. */
    static List<Integer> binds(SmppSettings.Bind mode) {
        return switch (mode) {
            case TRANSCEIVER -> List.of(Pdu.BIND_TRANSCEIVER);
            case PAIR -> List.of(Pdu.BIND_TRANSMITTER, Pdu.BIND_RECEIVER);
            case TRANSMITTER -> List.of(Pdu.BIND_TRANSMITTER);
            case RECEIVER -> List.of(Pdu.BIND_RECEIVER);
        };
    }

    static RemoteServerSettings serverFor(int bind, SmppSettings settings) {
        return bind == Pdu.BIND_RECEIVER ? settings.receiverCentre() : settings.centre();
    }

    /** Returns the centre's response. */
    Pdu bind(int command) throws IOException {
        SmppSettings.Login login = settings.login();
        SmppSettings.AddressRange range = login.range();
        request(
                command,
                Bytes.utf8(login.systemId() + "\0" + login.password().reveal() + "\0" + login.systemType() + "\0")
                        .concat(Bytes.of(login.version(), range.ton(), range.npi()))
                        .concat(Bytes.utf8(range.pattern() + "\0")));
        flush();
        long deadlineNs = nowNs() + settings.times().responseTimeout().toNanos();
        while (nowNs() - deadlineNs < 0) {
            Pdu answer = poll();
            if (answer == null) {
                context.wakeSignal().await(deadlineNs - nowNs());
            } else if ((answer.command() & Pdu.RESPONSE) != 0) {
                // No other request is outstanding, and some centres answer one kind of bind with another's response.
                bound = answer.accepts();
                if (bound) return answer;
                throw new BindRefusedException(answer);
            }
        }
        throw new IOException("the centre does not answer the bind");
    }

    /** Queues an unbind, unless the connection is not bound. Returns true if it did. */
    boolean unbind() {
        if (!bound) return false;
        bound = false;
        request(Pdu.UNBIND, Bytes.EMPTY);
        return true;
    }

    /** Queues a request until {@link #flush}, as {@link #write} does. Returns its sequence number. */
    int request(int command, Bytes body) {
        sequence = sequence % Integer.MAX_VALUE + 1;
        write(new Pdu(command, Pdu.OK, sequence, body));
        return sequence;
    }

    void write(Pdu pdu) {
        unsent.writeBytes(pdu.bytes().toArray());
    }

    void flush() throws IOException {
        flush(settings.times().responseTimeout());
    }

    private void flush(Duration timeout) throws IOException {
        Bytes bytes = Bytes.wrap(unsent.toByteArray());
        unsent.reset();
        if (!bytes.isEmpty()) connection.write(bytes, timeout);
    }

    /** Returns the next PDU, or null, without waiting. */
    @Nullable
    Pdu poll() throws IOException {
        Pdu pdu = next();
        if (pdu == null) return null;
        lastReceivedNs = nowNs();
        enquiring = false;
        if (pdu.command() == Pdu.ENQUIRE_LINK || pdu.command() == Pdu.UNBIND) write(pdu.answer(Pdu.OK));
        if (pdu.command() != Pdu.UNBIND) return pdu;
        bound = false;
        throw new IOException("the centre has unbound");
    }

    private @Nullable Pdu next() throws IOException {
        while (true) {
            int skipped = Math.min(toSkip, unread.size());
            toSkip -= skipped;
            unread = unread.drop(skipped);
            int length = unread.size() >= Pdu.HEADER_BYTES ? unread.number(0, 4) : Pdu.HEADER_BYTES;
            if (length < Pdu.HEADER_BYTES || length > MAX_PDU_BYTES) {
                skip(length);
            } else if (unread.size() >= length) {
                Pdu pdu = Pdu.of(unread.slice(0, length));
                unread = unread.drop(length);
                return pdu;
            } else {
                Bytes chunk = connection.poll();
                if (chunk.isEmpty()) return null;
                unread = unread.concat(chunk);
            }
        }
    }

    private void skip(int length) throws IOException {
        onMalformed.accept("a PDU has a length of " + Integer.toUnsignedString(length));
        if (length < Pdu.HEADER_BYTES || length > MAX_SKIPPED_BYTES) {
            throw new IOException("the centre sends something other than SMPP; check tls");
        }
        write(Pdu.of(unread).answer(Pdu.PERMANENT_ERROR));
        toSkip = length;
    }

    void keepAlive() throws IOException {
        long overdueNs = nowNs() - lastReceivedNs - settings.times().probe().toNanos();
        if (enquiring && overdueNs > settings.times().responseTimeout().toNanos()) {
            throw new IOException("the centre has fallen silent");
        }
        if (enquiring || overdueNs < 0) return;
        enquiring = true;
        lastReceivedNs += overdueNs;
        request(Pdu.ENQUIRE_LINK, Bytes.EMPTY);
    }

    private long nowNs() {
        return context.nowNs();
    }

    /** Unbinds first. Some centres refuse a new bind for a while if the last connection ended without an unbind. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            unbind();
            flush(UNBIND_TIMEOUT);
        } catch (IOException gone) {
            // The connection is already gone, so there is nothing to unbind.
        }
        connection.close();
        if (interrupted) Thread.currentThread().interrupt();
    }
}
