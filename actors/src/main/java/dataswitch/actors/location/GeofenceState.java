package dataswitch.actors.location;

import dataswitch.config.geometry.Area;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.location.Fix;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The geofences that a unit is in. A unit enters a fence at the edge. It leaves only when it is further outside than
 * both the margin and the uncertainty of its fix. A fix that wanders around the edge therefore raises only one event.
 */
public final class GeofenceState {
    static final GeofenceState UNKNOWN = new GeofenceState(null, List.of(), List.of());

    /** A fix with a larger uncertainty is ignored for geofences. */
    private static final double MAX_RADIUS_M = 1000;

    /** A unit has entered or left a fence. */
    public record Crossing(boolean entered, String fence) {}

    private final @Nullable Fix fix;
    private final List<FleetSettings.Geofence> fences;
    private final List<String> inside;

    private GeofenceState(@Nullable Fix fix, List<FleetSettings.Geofence> fences, List<String> inside) {
        this.fix = fix;
        this.fences = fences;
        this.inside = inside;
    }

    /** Empty if the fix is too uncertain to decide. */
    public static Optional<Boolean> isInside(Area area, Fix fix, boolean wasInside, double marginM) {
        double radiusM = fix.radiusM().orElse(0);
        if (radiusM > MAX_RADIUS_M) return Optional.empty();
        return Optional.of(
                wasInside
                        ? area.metresOutside(fix.position()) <= Math.max(marginM, radiusM)
                        : area.contains(fix.position()));
    }

    /**
     * Returns the state after a new fix. Only movement crosses a fence. A unit's first fix raises no event, and nor
     * does a reload that puts a new fence around the unit.
     */
    GeofenceState after(Fix next, FleetSettings fleet, Consumer<Crossing> crossings) {
        if (next.radiusM().orElse(0) > MAX_RADIUS_M) return this;
        List<String> before = inside(fleet);
        List<String> now = insideAt(next, before, fleet);
        if (fix != null && !now.equals(before)) {
            before.stream()
                    .filter(name -> !now.contains(name))
                    .forEach(name -> crossings.accept(new Crossing(false, name)));
            now.stream()
                    .filter(name -> !before.contains(name))
                    .forEach(name -> crossings.accept(new Crossing(true, name)));
        }
        return new GeofenceState(next, fleet.geofences(), now);
    }

    private static List<String> insideAt(Fix fix, List<String> before, FleetSettings fleet) {
        if (fleet.geofences().isEmpty()) return List.of();
        return fleet.geofences().stream()
                .filter(fence -> isInside(fence.area(), fix, before.contains(fence.name()), fleet.geofenceMarginM())
                        .orElseThrow())
                .map(FleetSettings.Geofence::name)
                .toList();
    }

    boolean isAt(Optional<Fix> other) {
        return other.isPresent() && other.get().equals(fix);
    }

    GeofenceState at(Fix other) {
        return new GeofenceState(other, fences, inside);
    }

    @SuppressWarnings("ReferenceEquality") // Each reload makes a new list.
    boolean differsOnlyInFix(GeofenceState other) {
        return fences == other.fences && inside.equals(other.inside);
    }

    /** The names of the fleet's present fences that hold the unit, even if a reload has moved them since its fix. */
    @SuppressWarnings("ReferenceEquality") // Each reload makes a new list.
    public List<String> inside(FleetSettings fleet) {
        return fix != null && fences != fleet.geofences() ? insideAt(fix, inside, fleet) : inside;
    }
}
