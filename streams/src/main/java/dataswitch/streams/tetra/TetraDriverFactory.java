package dataswitch.streams.tetra;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.PluginLinkSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.streams.VendorCalls;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.pei.PeiConnection;
import dataswitch.streams.tetra.plugin.PluginConnection;
import dataswitch.streams.tetra.probe.Conformance;
import dataswitch.streams.tetra.probe.TetraProbe;
import dataswitch.streams.tetra.sdr.SdrConnection;
import dataswitch.streams.tetra.sds.SdsDriver;
import dataswitch.streams.tetra.sds.SdsResources;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.time.InstantSource;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * Makes the drivers for radios, short data routers and vendors' links. All use one driver, with different connections.
 */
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
        return new SdsDriver(settings, connectors(settings.name()), resources, context);
    }

    @Override
    public void probe(TetraLinkSettings settings, Probe probe) throws IOException {
        TetraProbe.run(settings, connectors(settings.name()), probe);
    }

    /** Runs the conformance test between two links to one network. */
    public static void conform(TetraLinkSettings one, TetraLinkSettings other, Probe probe) throws IOException {
        Conformance.run(one, other, connectors(one.name()), probe);
    }

    private static Function<TetraLinkSettings, TetraConnection.Connector> connectors(String linkName) {
        VendorCalls calls = new VendorCalls("dataswitch-plugin-" + linkName);
        return settings -> context -> {
            if (settings instanceof PeiSettings pei) return PeiConnection.connect(pei, context);
            if (settings instanceof SdrSettings sdr) return SdrConnection.connect(sdr, context);
            return PluginConnection.connect((PluginLinkSettings) settings, context, calls);
        };
    }
}
