package dataswitch.streams.mail;

import static java.util.Objects.requireNonNull;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Mailbox;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.carrier.ConnectionPerSendPool;
import dataswitch.streams.link.LinkDriver;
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
    private volatile @Nullable SmartHost smartHost;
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
            Optional<MailInbox.Forwarder> postmaster =
                    settings.postmaster().map(to -> (sender, mail) -> forward(sender, to, mail));
            listener = new SmtpListener(
                    settings,
                    settings.listener().get(),
                    new MailInbox(settings.domain(), gateways, handlers, postmaster));
        }
    }

    private MailVerdict forward(String envelopeSender, Mailbox postmaster, Bytes mail) {
        LinkDriver.Context context = gateways.context();
        try {
            MailVerdict verdict = requireNonNull(smartHost).forward(envelopeSender, postmaster, mail);
            if (verdict == MailVerdict.UNDELIVERABLE) {
                context.observer().dropped(DropReason.SEND_FAILED, Mailbox.parse(envelopeSender));
                context.log().warn(() -> "link " + context.name() + ": the smart host refuses the postmaster's mail");
            }
            return verdict;
        } catch (IOException e) {
            context.log()
                    .warn(() -> "link " + context.name() + " could not forward to the postmaster: " + e.getMessage());
            return MailVerdict.TRY_LATER;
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
