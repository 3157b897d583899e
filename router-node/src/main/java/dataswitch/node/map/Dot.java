package dataswitch.node.map;

import dataswitch.protocol.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A unit on the map.
 *
 * @param at latitude and longitude, or null if the unit has never had a fix
 * @param ageS the age of the fix
 * @param coarse whether the fix is the network's estimate
 */
public record Dot(
        String application,
        String radio,
        @Nullable String name,
        @Nullable List<Double> at,
        @Nullable Long ageS,
        boolean coarse) {
    public static List<Double> point(Position position) {
        return point(position.latitude(), position.longitude());
    }

    static List<Double> point(double latitude, double longitude) {
        return List.of(Math.rint(latitude * 1e6) / 1e6, Math.rint(longitude * 1e6) / 1e6);
    }

    String label() {
        return name == null ? radio : name;
    }
}
