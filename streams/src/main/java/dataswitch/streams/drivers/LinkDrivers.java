package dataswitch.streams.drivers;

import dataswitch.config.LinkSettings;
import dataswitch.streams.app.mqtt.MqttDriverFactory;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.link.Probe;
import dataswitch.streams.mail.SmtpDriverFactory;
import dataswitch.streams.sbd.SbdDriverFactory;
import dataswitch.streams.sms.modem.ModemDriverFactory;
import dataswitch.streams.sms.smpp.SmppDriverFactory;
import dataswitch.streams.tetra.TetraDriverFactory;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.function.LongSupplier;

/** The driver factories of one node. A new transport's drivers are registered here. */
public final class LinkDrivers {
    private final List<LinkDriverFactory<?>> factories;

    public LinkDrivers(LongSupplier clockNs, InstantSource wallClock) {
        SbdDriverFactory sbd = new SbdDriverFactory();
        factories = List.of(
                new TetraDriverFactory(clockNs, wallClock),
                new SmppDriverFactory(),
                new ModemDriverFactory(),
                new MqttDriverFactory(),
                sbd,
                new SmtpDriverFactory(List.of(sbd.mailHandler())));
    }

    public LinkDriver create(LinkSettings settings, LinkDriver.Context context) {
        return create(factoryFor(settings.getClass()), settings, context);
    }

    private static <S extends LinkSettings> LinkDriver create(
            LinkDriverFactory<S> factory, LinkSettings settings, LinkDriver.Context context) {
        return factory.create(factory.settingsType().cast(settings), context);
    }

    public void probe(LinkSettings settings, Probe probe) throws IOException {
        probe(factoryFor(settings.getClass()), settings, probe);
    }

    private static <S extends LinkSettings> void probe(LinkDriverFactory<S> factory, LinkSettings settings, Probe probe)
            throws IOException {
        factory.probe(factory.settingsType().cast(settings), probe);
    }

    /** Whether the driver that was made for {@code running} can continue with {@code wanted} after a reload. */
    public boolean canKeepDriver(LinkSettings running, LinkSettings wanted) {
        return factoryFor(running.getClass()).settingsType().isInstance(wanted);
    }

    /** Throws {@link IllegalStateException} if no factory is registered for the type. */
    public LinkDriverFactory<?> factoryFor(Class<? extends LinkSettings> settingsType) {
        return factories.stream()
                .filter(factory -> factory.settingsType().isAssignableFrom(settingsType))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no driver is registered for " + settingsType.getName()));
    }
}
