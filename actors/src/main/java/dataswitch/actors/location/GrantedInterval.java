package dataswitch.actors.location;

import dataswitch.protocol.Address;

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
        boolean dryRun)
        implements LocationEvent {
    public static final int NOT_COMMANDED = -1;

    /** Whether the grant can be forgotten: nobody wants the radio's reports, and the switch has set no timer in it. */
    public boolean isOver() {
        return wantedS == 0 && commandedS <= 0;
    }
}
