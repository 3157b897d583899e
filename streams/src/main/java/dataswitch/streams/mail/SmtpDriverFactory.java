package dataswitch.streams.mail;

import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import java.util.List;

/** Makes the drivers for SMTP links. */
public final class SmtpDriverFactory implements LinkDriverFactory<SmtpSettings> {
    private final List<MailHandler> handlers;

    /** Each incoming mail is offered to the {@code handlers} in turn, and then to the e-mail gateways. */
    public SmtpDriverFactory(List<MailHandler> handlers) {
        this.handlers = List.copyOf(handlers);
    }

    @Override
    public Class<SmtpSettings> settingsType() {
        return SmtpSettings.class;
    }

    @Override
    public LinkDriver create(SmtpSettings settings, LinkDriver.Context context) {
        return new CarrierDriver(context, gateways -> new MailCarrier(gateways, handlers));
    }
}
