package dataswitch.streams.tetra;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.tetra.pei.PeiConnection;
import dataswitch.streams.tetra.sdr.SdrConnection;
import dataswitch.streams.tetra.sds.SdsDriver;
import dataswitch.streams.tetra.sds.SdsResources;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/** Makes the drivers for radios and short data routers. Both use one driver, with different connections. */
public final class TetraDriverFactory implements LinkDriverFactory<TetraLinkSettings> {
    private final SdsResources resources;

    public TetraDriverFactory(LongSupplier clockNs, InstantSource wallClock) {
        this.resources = new SdsResources(clockNs, wallClock);
    }

    @Override
    public Class<TetraLinkSettings> settingsType() {
        return TetraLinkSettings.class;
    }

    @Override
    public LinkDriver create(TetraLinkSettings settings, LinkDriver.Context context) {
        return new SdsDriver(settings, TetraDriverFactory::connector, resources, context);
    }

    private static TetraConnection.Connector connector(TetraLinkSettings settings) {
        return settings instanceof PeiSettings pei
                ? context -> PeiConnection.connect(pei, context)
                : context -> SdrConnection.connect((SdrSettings) settings, context);
    }
}
