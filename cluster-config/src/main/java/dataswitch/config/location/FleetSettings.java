package dataswitch.config.location;

import dataswitch.config.geometry.Area;
import dataswitch.protocol.Address;
import dataswitch.protocol.SubscriberSet;
import dataswitch.protocol.TetraAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What one application does with the locations of its radios.
 *
 * @param history how long locations are stored; empty if they are not stored
 * @param sharedWith the other applications whose MLP clients may see the locations
 * @param fastRadios the radios that can report more often than the standard allows
 * @param geofenceMarginM how far outside a fence a radio must be before it counts as having left
 */
public record FleetSettings(
        AirShare air,
        Optional<Duration> history,
        Set<String> sharedWith,
        List<Tracking> tracking,
        SubscriberSet fastRadios,
        List<Geofence> geofences,
        double geofenceMarginM,
        List<Address> eventsTo,
        int maxRadios,
        long maxHistoryBytes) {
    /**
     * A permanent request for location reports.
     *
     * @param listed radios that are asked from the start
     * @param matching radios that are asked once they have sent something
     * @param interval zero if only an accuracy is wanted
     * @param accuracyM zero if only an interval is wanted
     * @param group a talkgroup whose members are exactly these radios
     */
    public record Tracking(
            List<TetraAddress> listed,
            SubscriberSet matching,
            Duration interval,
            int accuracyM,
            Optional<Address> group) {}

    /** A named area. */
    public record Geofence(String name, Area area) {}
}
