package dataswitch.streams.sbd;

import dataswitch.config.transport.sbd.DirectIpSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.mail.MailHandler;

/** Makes the drivers for DirectIP links, and the handler for Iridium's mail. They share one duplicate filter. */
public final class SbdDriverFactory implements LinkDriverFactory<DirectIpSettings> {
    private final SbdSessions sessions = new SbdSessions();

    @Override
    public Class<DirectIpSettings> settingsType() {
        return DirectIpSettings.class;
    }

    @Override
    public LinkDriver create(DirectIpSettings settings, LinkDriver.Context context) {
        return new CarrierDriver(context, gateways -> new DirectIpCarrier(settings, gateways, sessions));
    }

    /** Lets SBD gateways receive on an SMTP link. */
    public MailHandler mailHandler() {
        return new SbdMailHandler(sessions);
    }
}
