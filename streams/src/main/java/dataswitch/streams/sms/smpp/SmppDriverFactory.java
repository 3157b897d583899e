package dataswitch.streams.sms.smpp;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.link.Probe;
import java.io.IOException;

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

    @Override
    public void probe(SmppSettings settings, Probe probe) throws IOException {
        new SmppProbe(settings, probe).run();
    }
}
