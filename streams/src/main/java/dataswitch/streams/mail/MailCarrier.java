package dataswitch.streams.mail;

import static java.util.Objects.requireNonNull;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.carrier.ConnectionPerSendPool;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Listens for mail, and sends it through the smart host. */
final class MailCarrier implements Carrier {
    private final AttachedGateways gateways;
    private final List<MailHandler> handlers;
    private volatile @Nullable SmtpListener listener;
    private @Nullable SmartHost smartHost;
    private @Nullable ConnectionPerSendPool sendPool;

    MailCarrier(AttachedGateways gateways, List<MailHandler> handlers) {
        this.gateways = gateways;
        this.handlers = handlers;
    }

    @Override
    public void connect(LinkSettings wanted) throws IOException {
        SmtpSettings settings = (SmtpSettings) wanted;
        if (settings.smartHost().isPresent()) {
            SmartHost host = new SmartHost(settings, settings.smartHost().get());
            smartHost = host;
            sendPool = new ConnectionPerSendPool(gateways.context(), host::probe);
        }
        if (settings.listener().isPresent()) {
            listener = new SmtpListener(
                    settings, settings.listener().get(), new MailInbox(settings.domain(), gateways, handlers));
        }
    }

    @Override
    public @Nullable String poll() {
        if (listener != null) listener.closeOverdue();
        return sendPool == null ? null : sendPool.outage();
    }

    @Override
    public Optional<Instant> certificateExpiry() {
        return Optional.ofNullable(listener).flatMap(SmtpListener::certificateExpiry);
    }

    @Override
    public int window() {
        return ConnectionPerSendPool.AT_ONCE;
    }

    @Override
    public void send(CarrierSend send) {
        SmartHost host = requireNonNull(smartHost);
        requireNonNull(sendPool).send(send, () -> host.send(send));
    }

    @Override
    public void disconnect() {
        if (listener != null) listener.close();
        if (sendPool != null) sendPool.close();
        listener = null;
        sendPool = null;
    }
}
