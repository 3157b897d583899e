package dataswitch.config;

import dataswitch.config.client.ClientApiSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.location.LocationSettings;
import dataswitch.config.value.Listener;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A whole configuration.
 *
 * @param gateways by gateway identifier
 * @param reports by gateway identifier
 * @param fingerprint equal on all nodes that route telegrams in the same way
 */
public record SwitchSettings(
        NodeSettings node,
        List<LinkSettings> links,
        List<Listener> linkListeners,
        SortedMap<Integer, GatewaySettings> gateways,
        List<RouteSettings> routes,
        Map<Integer, ReportsTo> reports,
        LocationSettings locations,
        Directory directory,
        RecordingSettings recording,
        JournalSettings journal,
        UsageSettings usage,
        Clients clients,
        String fingerprint) {

    /** Returns a text such as "2 gateways, 1 route". */
    public String summary() {
        return counted(gateways.size(), "gateway") + ", " + counted(writtenRoutes(), "route")
                + (links.isEmpty() ? "" : ", " + counted(links.size(), "link"))
                + (directory.entries().isEmpty()
                        ? ""
                        : ", " + counted(directory.entries().size(), "subscriber") + " in the directory");
    }

    /** Counts the routes as they were written: the routes that were made for a group's members count as one. */
    private int writtenRoutes() {
        Set<List<?>> groups = new HashSet<>();
        int count = 0;
        for (RouteSettings route : routes) {
            boolean ofGroup = route.sendersText().startsWith("@");
            if (!ofGroup || groups.add(List.of(route.origin(), route.gatewayId(), route.sendersText()))) count++;
        }
        return count;
    }

    private static String counted(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** What is valid but probably not meant, each with its cure. */
    public List<String> warnings() {
        return new SettingsWarnings(this).all();
    }

    /** Every socket on which a node with these settings listens. */
    public List<Listener> listeners() {
        Stream<Listener> ofGateways = gateways.values().stream().flatMap(gateway -> gateway.listeners().stream());
        return Stream.of(
                        node.listeners().stream(),
                        clients.api().map(ClientApiSettings::listener).stream(),
                        linkListeners.stream(),
                        ofGateways)
                .flatMap(Function.identity())
                .toList();
    }

    /** Whether a telegram that arrives at this gateway can be routed to a gateway with store and forward. */
    public boolean mayStore(GatewaySettings from) {
        return gateways.values().stream()
                .anyMatch(to ->
                        to.storeAndForward().isPresent() && from.application().reaches(to.application()));
    }
}
