package dataswitch.loadtest.load;

import dataswitch.loadtest.fleet.FleetScenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The part of a scenario that plays fleets.
 *
 * @param switchFile the configuration of the switch that the test starts for itself
 */
public record FleetPlan(FleetScenario scenario, Optional<Duration> maxEmergencyTime, Optional<Path> switchFile) {
    private static final Duration USUAL_EMERGENCY_TIME = Duration.ofSeconds(2);

    /** An emergency that takes longer is named as late, even if that is no threshold. */
    Duration emergencyLimit() {
        return maxEmergencyTime.orElse(USUAL_EMERGENCY_TIME);
    }
}
