package dataswitch.streams.mail;

import static java.util.Objects.requireNonNull;

import dataswitch.config.link.LinkSettings;
import dataswitch.config.link.SmtpSettings;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.Consignment;
import dataswitch.streams.carrier.Errands;
import dataswitch.streams.carrier.Gateways;
import dataswitch.streams.sbd.SbdSessions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Listens for mail, and sends it through the smart host. */
public final class MailCarrier implements Carrier {
    private final Gateways gateways;
    private final SbdSessions sbd;
    private @Nullable SmtpListener listener;
    private @Nullable SmartHost smartHost;
    private @Nullable Errands errands;

    public MailCarrier(Gateways gateways, SbdSessions sbd) {
        this.gateways = gateways;
        this.sbd = sbd;
    }

    @Override
    public void connect(LinkSettings wanted) throws IOException {
        SmtpSettings settings = (SmtpSettings) wanted;
        if (settings.smartHost().isPresent()) {
            SmartHost host = new SmartHost(settings, settings.smartHost().get());
            smartHost = host;
            errands = new Errands(gateways.context(), host::probe);
        }
        if (settings.inbound().isPresent()) {
            listener = new SmtpListener(
                    settings, settings.inbound().get(), new Mailroom(settings.domain(), gateways, sbd));
        }
    }

    @Override
    public @Nullable String tend() {
        if (listener != null) listener.closeOverdue();
        return errands == null ? null : errands.outage();
    }

    @Override
    public int window() {
        return Errands.AT_ONCE;
    }

    @Override
    public void send(Consignment consignment) {
        SmartHost host = requireNonNull(smartHost);
        requireNonNull(errands).send(consignment, () -> host.send(consignment));
    }

    @Override
    public void disconnect() {
        if (listener != null) listener.close();
        if (errands != null) errands.close();
        listener = null;
        errands = null;
    }
}
