package dataswitch.actors;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sbd.DirectIpSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.mail.MailCarrier;
import dataswitch.streams.modem.ModemCarrier;
import dataswitch.streams.pei.PeiConnection;
import dataswitch.streams.sbd.DirectIpCarrier;
import dataswitch.streams.sbd.SbdSessions;
import dataswitch.streams.sdr.SdrConnection;
import dataswitch.streams.sds.SdsDriver;
import dataswitch.streams.sds.SdsResources;
import dataswitch.streams.sds.TetraConnection;
import dataswitch.streams.smpp.SmppCarrier;

/** The driver for each type of link. A new transport adds its line here. */
record LinkDriverFactory(SdsResources sds, SbdSessions sbd) {
    LinkDriver of(LinkSettings settings, LinkDriver.Context context) {
        if (settings instanceof TetraLinkSettings tetra)
            return new SdsDriver(tetra, LinkDriverFactory::connector, sds, context);
        return new CarrierDriver(context, gateways -> {
            if (settings instanceof SmppSettings smpp) return new SmppCarrier(smpp, gateways);
            if (settings instanceof ModemSettings modem) return new ModemCarrier(modem, gateways);
            if (settings instanceof DirectIpSettings directIp) return new DirectIpCarrier(directIp, gateways, sbd);
            return new MailCarrier(gateways, sbd);
        });
    }

    /** Whether the driver of one can go on under the other. */
    static boolean areAlike(LinkSettings running, LinkSettings wanted) {
        return running.type().equals(wanted.type())
                || (running instanceof TetraLinkSettings && wanted instanceof TetraLinkSettings);
    }

    private static TetraConnection.Connector connector(TetraLinkSettings settings) {
        return settings instanceof PeiSettings pei
                ? context -> PeiConnection.connect(pei, context)
                : context -> SdrConnection.connect((SdrSettings) settings, context);
    }
}
