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
 * @param history how long they are kept, if at all
 * @param sharedWith the applications whose MLP clients may see them
 * @param fastRadios those that can report more often than the standard allows
 * @param geofenceMarginM how far beyond a fence a radio must be to have left it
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
        int maxRadios) {
    /** A standing wish for reports: from the listed radios, and from those that match and have been heard. */
    public record Tracking(List<TetraAddress> listed, SubscriberSet matching, Duration interval) {}

    /** A named area. */
    public record Geofence(String name, Area area) {}
}
