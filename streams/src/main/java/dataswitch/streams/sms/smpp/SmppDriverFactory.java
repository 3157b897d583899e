package dataswitch.streams.sms.smpp;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;

/** Makes the drivers for links to SMS centres. */
public final class SmppDriverFactory implements LinkDriverFactory<SmppSettings> {

    @Override
    public Class<SmppSettings> settingsType() {
        return SmppSettings.class;
    }

    @Override
    public LinkDriver create(SmppSettings settings, LinkDriver.Context context) {
        return new CarrierDriver(context, gateways -> new SmppCarrier(settings, gateways));
    }
}
