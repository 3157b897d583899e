package dataswitch.config.location;

import java.util.Map;

/**
 * All location settings except the gateways' handlers.
 *
 * @param fleets by application
 * @param cells the cells that the configuration defines, by name
 * @param linkCells by link name: the cell for the link's radios that are in no other cell
 */
public record LocationSettings(
        Map<String, FleetSettings> fleets,
        Map<String, MlpClient> clients,
        Map<String, CellSettings> cells,
        Map<String, CellSettings> linkCells) {
    public static final LocationSettings NONE = new LocationSettings(Map.of(), Map.of(), Map.of(), Map.of());

    /** Whether location history or MLP subscriptions need the store. */
    public boolean isStored() {
        return !clients.isEmpty()
                || fleets.values().stream().anyMatch(fleet -> fleet.history().isPresent());
    }
}
