package dataswitch.config.location;

import java.util.Map;

/**
 * All that concerns locations, the gateways' handlers aside.
 *
 * @param fleets by application
 * @param cells those of the file, by name
 * @param linkCells by link: the cell of its radios that are in no other. A router has none, since it serves many
 */
public record LocationSettings(
        Map<String, FleetSettings> fleets,
        Map<String, MlpClient> clients,
        Map<String, CellSettings> cells,
        Map<String, CellSettings> linkCells) {
    public static final LocationSettings NONE = new LocationSettings(Map.of(), Map.of(), Map.of(), Map.of());

    /** Whether anything goes into the store. */
    public boolean isStored() {
        return !clients.isEmpty()
                || fleets.values().stream().anyMatch(fleet -> fleet.history().isPresent());
    }
}
