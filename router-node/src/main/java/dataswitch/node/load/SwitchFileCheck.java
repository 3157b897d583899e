package dataswitch.node.load;

import dataswitch.config.LinkSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.Value;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.loadtest.endpoint.TestEndpoint;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Checks that a switch which a test starts stays on this machine, and has the links that the test plays. */
final class SwitchFileCheck {
    private static final String RUN_IT = " Or run that switch yourself, and give --no-start.";

    private SwitchFileCheck() {}

    static void check(Value key, Path file, List<LinkReader.Declared> played) throws InvalidConfiguration {
        SwitchSettings settings = SettingsReader.read(file);
        reachOf(settings)
                .ifPresent(reach -> key.fault(
                        "load starts only a switch that stays on loopback and keeps no data, but " + reach,
                        "Change that in " + file + "." + RUN_IT));
        for (LinkSettings link : settings.links()) {
            if (played.stream().noneMatch(declared -> isSamePlace(declared, link))) {
                key.fault("no fleet plays the switch's link " + link.name(), "Give it a fleet, or remove it." + RUN_IT);
            }
        }
        for (LinkReader.Declared declared : played) {
            Optional<String> difference = settings.links().stream()
                    .filter(link -> isSamePlace(declared, link))
                    .findFirst()
                    .map(link -> differenceOf(declared, link))
                    .orElse(Optional.of("has no link at this place"));
            difference.ifPresent(
                    text -> declared.entry().fault("the switch " + text, "Make this link and " + file + " agree."));
        }
    }

    private static Optional<String> reachOf(SwitchSettings settings) {
        NodeSettings node = settings.node();
        Path dataDir = node.store().dataDir().normalize();
        return Stream.of(
                        settings.listeners().stream()
                                .filter(listener -> !listener.endpoint().host().isLoopback())
                                .map(listener -> "it listens on " + listener),
                        settings.gateways().values().stream()
                                .filter(gateway -> !gateway.listeners().isEmpty())
                                .map(gateway -> "its gateway " + gateway.id() + " can send to IP addresses"),
                        settings.clients().all().stream()
                                .filter(client -> !client.fetchesItems())
                                .map(client -> "it pushes items to the client " + client.label()),
                        node.cluster().stream().map(cluster -> "it joins a cluster"),
                        node.store().url().stream().map(url -> "it has a store.url"),
                        Stream.of(dataDir)
                                .filter(folder -> folder.isAbsolute() || folder.startsWith(".."))
                                .map(folder -> "its data-dir is " + folder))
                .flatMap(Function.identity())
                .findFirst();
    }

    private static boolean isSamePlace(LinkReader.Declared declared, LinkSettings link) {
        TestEndpoint endpoint = declared.link().endpoint();
        if (endpoint instanceof TestEndpoint.Sdr sdr) {
            return link instanceof SdrSettings router && router.router().equals(sdr.endpoint()) && sdr.isLoopback();
        }
        return link instanceof PeiSettings radio
                && radio.serial()
                        .device()
                        .equals(((TestEndpoint.Pei) endpoint).device().normalize());
    }

    private static Optional<String> differenceOf(LinkReader.Declared declared, LinkSettings link) {
        Duration minGap = ((TetraLinkSettings) link).common().minGap();
        if (!minGap.equals(declared.minGap())) return Optional.of("has a min-gap of " + minGap.toMillis() + " ms here");
        if (link instanceof PeiSettings radio) {
            if (radio.dialect() != PeiSettings.Dialect.ETSI) return Optional.of("expects another dialect than ETSI");
            return Optional.of(radio.serial().baud())
                    .filter(baud -> baud != declared.baud())
                    .map(baud -> "has " + baud + " baud here");
        }
        return ((SdrSettings) link).simplePis() ? Optional.empty() : Optional.of("has simple-pis off here");
    }
}
