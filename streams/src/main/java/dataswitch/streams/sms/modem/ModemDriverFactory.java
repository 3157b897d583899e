package dataswitch.streams.sms.modem;

import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.connection.SerialDevice;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.link.Probe;
import java.io.IOException;

/** Makes the drivers for GSM modems. */
public final class ModemDriverFactory implements LinkDriverFactory<ModemSettings> {

    @Override
    public Class<ModemSettings> settingsType() {
        return ModemSettings.class;
    }

    @Override
    public LinkDriver create(ModemSettings settings, LinkDriver.Context context) {
        ModemPort.Opener opener = port -> new ModemPort.Serial(
                SerialDevice.open(
                        context.name(),
                        port,
                        context.wakeSignal(),
                        context.observer().failures()),
                context.wakeSignal());
        return new CarrierDriver(context, gateways -> new ModemCarrier(settings, gateways, opener));
    }

    @Override
    public void probe(ModemSettings settings, Probe probe) throws IOException {
        new ModemProbe(settings, probe)
                .run(port ->
                        new ModemPort.Serial(probe.open(port), probe.context().wakeSignal()));
    }
}
