package dataswitch.config.transport.tetra;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.tetra.link.TetraLink;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A link whose protocol comes from a vendor's jar.
 *
 * @param server empty if the vendor's code makes its own connection
 * @param settings the vendor's own settings, any of which may be a secret
 */
public record PluginLinkSettings(
        String name, Common common, Plugin plugin, Optional<RemoteServerSettings> server, Map<String, String> settings)
        implements TetraLinkSettings {
    static final String TYPE = "tetra-plugin";

    /** The vendor's code, and what it has said of itself. */
    public record Plugin(TetraLink code, Set<TetraLink.Feature> features, int maxBytes) {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean carries(TetraLink.Feature feature) {
        return plugin.features.contains(feature);
    }

    @Override
    public String toString() {
        return name + server.map(it -> " at " + it).orElse("");
    }
}
