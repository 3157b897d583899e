package dataswitch.streams.tetra.sdr;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdrCodec;
import dataswitch.protocol.tetra.SdrFrame;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.connection.Connections;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A registered connection to the short data router. The router's format for delivery reports is not public, so this
 * connection has no reports.
 */
public final class SdrConnection implements TetraConnection {
    private final SdrSettings settings;
    private final Context context;
    private final TimedConnection connection;
    private final Duration timeout;
    private Bytes unread = Bytes.EMPTY;
    private long lastReadNs;
    private boolean registered;
    private int simpleReference;

    private SdrConnection(SdrSettings settings, Context context, TimedConnection connection) {
        this.settings = settings;
        this.context = context;
        this.connection = connection;
        this.timeout = settings.common().commandTimeout();
    }

    public static TetraConnection connect(SdrSettings settings, Context context) throws IOException {
        SdrConnection sdr = new SdrConnection(
                settings,
                context,
                Connections.open(
                                settings.name(),
                                RemoteServerSettings.plain(settings.router()),
                                settings.common().commandTimeout(),
                                context.wakeSignal(),
                                context.observer().failures())
                        .recordIn(context.dialogue()));
        try {
            sdr.register();
            return sdr;
        } catch (IOException | RuntimeException e) {
            sdr.close();
            throw e;
        }
    }

    private void register() throws IOException {
        connection.write(SdrCodec.encode(settings.registration()), timeout);
        long deadlineNs = nowNs() + timeout.toNanos();
        for (read(); !registered; read()) {
            if (nowNs() - deadlineNs >= 0) throw new IOException("the router does not answer the registration");
            context.wakeSignal().await(deadlineNs - nowNs());
        }
    }

    @Override
    public void poll(WantedTraffic wanted) throws IOException {
        read();
    }

    /** Reads one chunk at a time, so that a flood from the router leaves time for sending. */
    private void read() throws IOException {
        Bytes chunk = connection.poll();
        if (!chunk.isEmpty()) {
            context.wakeSignal().signal();
            unread = unread.concat(chunk);
            for (int size = SdrCodec.frameSize(unread); size > 0; size = SdrCodec.frameSize(unread)) {
                Bytes bytes = unread.slice(0, size);
                SdrFrame frame = settings.simplePis() ? SdrCodec.decodeWithSimplePis(bytes) : SdrCodec.decode(bytes);
                unread = unread.drop(size);
                onFrame(frame);
            }
            lastReadNs = nowNs();
        } else if (!unread.isEmpty() && nowNs() - lastReadNs > timeout.toNanos()) {
            // Frames have no start marker, so the next frame cannot be found.
            throw new IOException("the router stopped in the middle of a frame");
        }
    }

    private void onFrame(SdrFrame frame) throws IOException {
        if (frame instanceof SdrFrame.Registered answer) {
            if (answer.status() != 0) {
                throw new IOException("the router refused the registration with status " + answer.status()
                        + "; check issi and pass-number");
            }
            registered = true;
        } else if (frame instanceof SdrFrame.Data data) {
            // Copy the payload, or a waiting telegram would keep the whole chunk in memory.
            Bytes payload = Bytes.wrap(data.payload().toArray());
            SdsMessage message = Pi.hasTransport(data.pi())
                    ? new SdsMessage.Transfer(data.pi(), ReportRequest.NONE, false, data.reference(), null, payload)
                    : new SdsMessage.Plain(data.pi(), payload);
            context.listener()
                    .onMessage(TetraAddress.of(data.source()), TetraAddress.of(data.destination()), message, null);
        } else if (frame instanceof SdrFrame.Malformed malformed) {
            context.observer().dropped(DropReason.MALFORMED, null);
            context.log().warn(() -> "link " + settings.name() + " skipped a frame: " + malformed.cause());
        } else {
            context.observer().count(LinkObserver.Event.UNKNOWN_PDU);
            int type = frame instanceof SdrFrame.Unknown unknown ? unknown.pduType() : SdrCodec.REGISTER;
            context.log()
                    .warn(() -> "link " + settings.name() + " skipped a PDU of type " + type
                            + ", whose layout it does not know");
        }
    }

    @Override
    public SendOutcome send(Frame frame, SendListener sendListener) throws IOException {
        SdsSettings.Storage storage = frame.storage();
        if (!(frame.message() instanceof SdsMessage.Data message)
                || !(Pi.hasTransport(message.pi()) || settings.simplePis())
                || message.payload().size() > SdrCodec.MAX_PAYLOAD_BYTES
                || storage == null
                || frame.to().hasNetwork()) {
            return SendOutcome.REFUSED;
        }
        SdrFrame.Options options = new SdrFrame.Options(
                settings.cmFlags(),
                settings.area(),
                settings.tlFlags(),
                storage.routerValidityCode(),
                storage.forwardAddress().map(TetraAddress::ssi).orElse(0));
        sendListener.onStarting();
        connection.write(
                SdrCodec.encodeWithSimplePis(new SdrFrame.Data(
                        settings.registration().issi(),
                        frame.to().ssi(),
                        message.pi(),
                        referenceOf(message),
                        options,
                        message.payload())),
                timeout);
        sendListener.onTaken();
        return SendOutcome.DONE;
    }

    /** The router tells messages apart by their reference, so a message without SDS-TL needs a reference too. */
    private int referenceOf(SdsMessage.Data message) {
        if (message instanceof SdsMessage.Transfer transfer) return transfer.reference();
        simpleReference = (simpleReference + 1) % 256;
        return simpleReference;
    }

    @Override
    public @Nullable String outage() {
        return null;
    }

    /** Counted as on a radio, where the length includes the PI and the SDS-TL header. */
    @Override
    public int maxBytes() {
        return SdrCodec.MAX_PAYLOAD_BYTES + 3;
    }

    private long nowNs() {
        return context.clockNs().getAsLong();
    }

    @Override
    public void close() {
        if (!unread.isEmpty()) context.observer().dropped(DropReason.INCOMPLETE, null);
        connection.close();
    }
}
