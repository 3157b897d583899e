package dataswitch.actors.location;

import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.Optional;

/**
 * How often a radio is to report; a "grant" for short. Intervals are in seconds, and 0 means never.
 *
 * @param wantedS the shortest interval that an application has requested
 * @param commandedS the interval of the last command, or {@link #NOT_COMMANDED}. It follows {@code grantedS} as soon as
 *     the downlink has room for the command.
 * @param dryRun whether that command was only logged
 */
public record GrantedInterval(
        Address radio,
        String cell,
        int wantedS,
        int grantedS,
        int commandedS,
        long commandedMs,
        boolean tooOften,
        boolean dryRun,
        GrantedDistance distance)
        implements LocationEvent {
    public static final int NOT_COMMANDED = -1;

    /** Empty unless the radio has been granted a distance trigger. */
    public Optional<Integer> distanceM() {
        return Optional.of(distance.grantedM()).filter(metres -> metres > 0);
    }

    /** Whether the grant can be forgotten: nobody wants the radio's reports, and the switch has undone its settings. */
    public boolean isOver() {
        return wantedS == 0
                && commandedS <= 0
                && distance.commandedM() == 0
                && distance.minIntervalS() <= LipControl.SHORTEST_MIN_INTERVAL_S;
    }
}
