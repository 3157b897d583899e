package dataswitch.config.transport.tetra;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.config.plugin.Plugins;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.link.TetraLink;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads a link whose protocol comes from a vendor's jar. */
final class PluginLinkReader {
    private static final int NO_DEFAULT_PORT = 0;

    private PluginLinkReader() {}

    static Optional<LinkSettings> read(String name, Section link, Plugins plugins) {
        Optional<TetraAddress> issi = link.require("issi", "issi = 48888").flatMap(TetraLinkReader::address);
        TetraLinkSettings.Common common = new TetraLinkReader(name, link).commonOfNetworkLink(issi);
        Optional<RemoteServerSettings> server = new CarrierLinkReader(link)
                .server(link.get("connect"), NO_DEFAULT_PORT, RemoteServerSettings.Security.ON);
        Map<String, String> settings = new TreeMap<>();
        for (Value entry : link.section("settings").entries()) {
            entry.secret().ifPresent(value -> settings.put(entry.key(), value.reveal()));
        }
        Map<String, String> fixed = Map.copyOf(settings);
        return link.require("plugin", "plugin = NAME, as its vendor has named it")
                .flatMap(written -> find(written, plugins.tetraLinks()).flatMap(code -> check(written, code, fixed)))
                .filter(plugin -> issi.isPresent())
                .map(plugin -> new PluginLinkSettings(name, common, plugin, server, fixed));
    }

    private static Optional<TetraLink> find(Value written, Map<String, TetraLink> loaded) {
        return written.text()
                .flatMap(name -> Optional.ofNullable(loaded.get(name))
                        .or(() -> written.fault(
                                "no jar has a TETRA link \"" + name + "\"",
                                loaded.isEmpty()
                                        ? "Put the vendor's jar into a folder, and set plugins = FOLDER."
                                        : Spelling.suggest(name, loaded.keySet(), "The jars have"))));
    }

    private static Optional<PluginLinkSettings.Plugin> check(
            Value written, TetraLink code, Map<String, String> settings) {
        try {
            return Optional.of(Plugins.withTimeout(() -> {
                code.check(settings);
                return new PluginLinkSettings.Plugin(code, Set.copyOf(code.features()), code.maxBytes());
            }));
        } catch (IllegalArgumentException e) {
            return e.getCause() instanceof IllegalArgumentException refusal
                    ? written.fault(
                            "the plug-in refuses its settings: " + refusal.getMessage(), "Correct the settings block.")
                    : written.fault("the plug-in has failed (" + e.getMessage() + ")", "Ask its vendor.");
        }
    }
}
