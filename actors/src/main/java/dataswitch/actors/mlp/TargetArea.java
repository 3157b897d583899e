package dataswitch.actors.mlp;

import dataswitch.config.geometry.Area;
import dataswitch.config.location.FleetSettings;
import java.util.List;
import java.util.Optional;

/** The area of a {@code change_area}. */
sealed interface TargetArea {
    static TargetArea of(Xml targetArea) {
        return targetArea
                .find("name_area")
                .<TargetArea>map(name -> new Named(name.text()))
                .orElseGet(() -> new Shape(Shapes.read(targetArea)));
    }

    /** {@code geofences} are those of the client's own application, since no other application shares its geofences. */
    Optional<Area> among(List<FleetSettings.Geofence> geofences);

    /** An area that the request draws. */
    record Shape(Area area) implements TargetArea {
        @Override
        public Optional<Area> among(List<FleetSettings.Geofence> geofences) {
            return Optional.of(area);
        }
    }

    /** A geofence. It is looked up each time, because a reload may move or remove it. */
    record Named(String name) implements TargetArea {
        @Override
        public Optional<Area> among(List<FleetSettings.Geofence> geofences) {
            return geofences.stream()
                    .filter(fence -> fence.name().equals(name))
                    .findFirst()
                    .or(() -> geofences.stream()
                            .filter(fence -> fence.name().equalsIgnoreCase(name))
                            .findFirst())
                    .map(FleetSettings.Geofence::area);
        }
    }
}
