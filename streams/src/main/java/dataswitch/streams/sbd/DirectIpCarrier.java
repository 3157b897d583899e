package dataswitch.streams.sbd;

import static java.util.Objects.requireNonNull;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sbd.DirectIpSettings;
import dataswitch.protocol.Imei;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.protocol.sbd.DirectIpCodec;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.carrier.ConnectionPerSendPool;
import dataswitch.streams.connection.Connections;
import java.io.IOException;
import java.net.Socket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Receives the sessions of satellite units, and queues messages for the units at Iridium's server. */
final class DirectIpCarrier implements Carrier {
    private final AttachedGateways gateways;
    private final SbdSessions sessions;
    private final AtomicInteger clientIds =
            new AtomicInteger(ThreadLocalRandom.current().nextInt());
    private DirectIpSettings settings;
    private @Nullable DirectIpListener listener;
    private @Nullable ConnectionPerSendPool sendPool;

    DirectIpCarrier(DirectIpSettings settings, AttachedGateways gateways, SbdSessions sessions) {
        this.settings = settings;
        this.gateways = gateways;
        this.sessions = sessions;
    }

    @Override
    public void connect(LinkSettings wanted) throws IOException {
        DirectIpSettings current = (DirectIpSettings) wanted;
        settings = current;
        sendPool = new ConnectionPerSendPool(
                gateways.context(), () -> dial(current).close());
        if (current.listener().isPresent()) {
            listener = new DirectIpListener(current.listener().get(), gateways, sessions);
        }
    }

    private static Socket dial(DirectIpSettings settings) throws IOException {
        return Connections.dial(settings.server().orElseThrow(), settings.timeout());
    }

    @Override
    public @Nullable String poll() {
        return requireNonNull(sendPool).outage();
    }

    @Override
    public int window() {
        return ConnectionPerSendPool.AT_ONCE;
    }

    @Override
    public void send(CarrierSend send) {
        DirectIpSettings current = settings;
        requireNonNull(sendPool).send(send, () -> submit(send, current));
    }

    private void submit(CarrierSend send, DirectIpSettings current) throws IOException {
        DirectIp.Mt message = new DirectIp.Mt(
                Integer.toUnsignedLong(clientIds.incrementAndGet()),
                (Imei) send.reporter().destination(),
                0,
                send.telegram());
        try (Socket socket = dial(current)) {
            if (!send.clearToSend()) return;
            socket.getOutputStream().write(DirectIpCodec.encode(message).toArray());
            if (!(new DirectIpReader(socket, current.timeout()).read()
                    instanceof DirectIp.MtConfirmation confirmation)) {
                throw new IOException("the answer is no confirmation");
            }
            if (confirmation.status() >= 0) {
                send.takenWhole(String.valueOf(confirmation.autoId()));
            } else if (current.errorClasses().isTemporary(confirmation.status(), confirmation.isTemporary())) {
                send.backOff();
            } else {
                send.failedPermanently(String.valueOf(confirmation.status()));
            }
        } catch (IllegalArgumentException e) {
            throw new IOException("the answer cannot be read: " + e.getMessage(), e);
        }
    }

    @Override
    public void disconnect() {
        if (listener != null) listener.close();
        if (sendPool != null) sendPool.close();
        listener = null;
    }
}
