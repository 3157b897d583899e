package dataswitch.loadtest.cell;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a simulated cell has besides its radios' timers. Rates are in short reports a second.
 *
 * @param drives what the vehicles drive. Without drives, no radio moves.
 * @param drivingShare the share of the radios that drive at any time
 * @param checkS how often a radio compares its position with its distance trigger
 * @param otherRate other messages that reach the switch
 * @param unseenRate messages of others, which never reach the switch
 * @param refusingShare the share of the radios that lack a distance trigger. Half of them say so, and half ignore it.
 * @param surgeAt when all parked radios drive off
 */
public record Conditions(
        AccessParameters access,
        List<Drive> drives,
        double drivingShare,
        double checkS,
        double otherRate,
        double unseenRate,
        double refusingShare,
        Optional<Duration> surgeAt) {
    /** As often as the public drives have a fix. */
    public static final double USUAL_CHECK_S = 3;

    public static final double USUAL_DRIVING_SHARE = 0.25;

    public static final Conditions AT_REST = moving(AccessParameters.FITTED, List.of());

    public static Conditions moving(AccessParameters access, List<Drive> drives) {
        return new Conditions(access, drives, USUAL_DRIVING_SHARE, USUAL_CHECK_S, 0, 0, 0, Optional.empty());
    }
}
