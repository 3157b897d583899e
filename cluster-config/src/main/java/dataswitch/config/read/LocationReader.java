package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.directory.Groups;
import dataswitch.config.error.ConfigError;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.hocon.Section;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.location.LocationSettings;
import dataswitch.config.location.MlpClient;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Collects the location settings, which are in several blocks of the file. */
final class LocationReader {
    private record Application(AirShare air, Section locations, Section clients) {}

    private final CellReader cells;
    private final NamedFiles files;
    private final List<ConfigError> errors;
    private final Map<String, Application> applications = new LinkedHashMap<>();

    LocationReader(Section root, NamedFiles files, List<ConfigError> errors) {
        this.files = files;
        this.cells = new CellReader(root);
        this.errors = errors;
    }

    List<String> cellNames() {
        return cells.names();
    }

    /** Keeps the application's blocks for {@link #read}, because they may name gateways that are not yet read. */
    void addApplication(ApplicationSettings owner, Section application) {
        applications.put(
                owner.name(),
                new Application(owner.air(), application.section("locations"), application.section("mlp-clients")));
    }

    LocationSettings read(
            NodeSettings node,
            List<LinkSettings> links,
            Collection<GatewaySettings> gateways,
            boolean areAllGatewaysValid,
            RouteReader routes,
            Groups groups) {
        Map<String, FleetSettings> fleets = new TreeMap<>();
        Map<String, MlpClient> clients = new TreeMap<>();
        GeoJsonReader.HeapUse geofenceFiles = new GeoJsonReader.HeapUse();
        applications.forEach((name, blocks) -> {
            List<GatewaySettings> own = gateways.stream()
                    .filter(it -> it.application().name().equals(name))
                    .toList();
            fleets.put(
                    name,
                    new FleetReader(
                                    name,
                                    List.copyOf(applications.keySet()),
                                    own,
                                    areAllGatewaysValid,
                                    routes,
                                    groups,
                                    files,
                                    geofenceFiles,
                                    errors)
                            .read(
                                    blocks.locations,
                                    blocks.air,
                                    !blocks.clients.entries().isEmpty()));
            MlpReader.addClients(blocks.clients, name, clients);
        });
        LocationSettings settings = new LocationSettings(
                Collections.unmodifiableMap(fleets), Map.copyOf(clients), cells.read(groups), cells.linkCells(links));
        if (settings.isStored() && node.cluster().isPresent() && !node.store().isPostgres()) {
            errors.add(new ConfigError(
                    node.origin(),
                    "location history and MLP subscriptions are stored, but the nodes of a cluster cannot share SQLite",
                    "Set store.url to a PostgreSQL database."));
        }
        return settings;
    }
}
