package dataswitch.streams.sms.modem;

import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;

/** Makes the drivers for GSM modems. */
public final class ModemDriverFactory implements LinkDriverFactory<ModemSettings> {

    @Override
    public Class<ModemSettings> settingsType() {
        return ModemSettings.class;
    }

    @Override
    public LinkDriver create(ModemSettings settings, LinkDriver.Context context) {
        return new CarrierDriver(context, gateways -> new ModemCarrier(settings, gateways));
    }
}
