package dataswitch.actors.air;

import dataswitch.actors.telegram.Precedence;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.lip.LipControl;

/** A message that steers a radio or a group. {@code value} is in the unit that its kind names, and otherwise 0. */
public record RadioCommand(Address radio, Kind kind, int value) {
    /** What the radio is to do. */
    public enum Kind {
        /** Report every so many seconds. */
        SET,
        STOP,
        /** Report every so many metres. */
        DISTANCE,
        /** As {@link #DISTANCE}, and say whether you will. */
        DISTANCE_WITH_ANSWER,
        /** As {@link #DISTANCE}, to a talkgroup. */
        GROUP_DISTANCE,
        STOP_DISTANCE,
        /** Leave so many seconds between reports. */
        MIN_INTERVAL,
        POLL,
        EMERGENCY_POLL
    }

    public Bytes pdu() {
        return switch (kind) {
            case SET -> LipControl.reportEvery(value);
            case STOP -> LipControl.stopReporting();
            case DISTANCE, GROUP_DISTANCE -> LipControl.reportEveryMetres(value, false);
            case DISTANCE_WITH_ANSWER -> LipControl.reportEveryMetres(value, true);
            case STOP_DISTANCE -> LipControl.stopReportingByDistance();
            case MIN_INTERVAL -> LipControl.minInterval(value);
            case POLL, EMERGENCY_POLL -> LipControl.reportNow();
        };
    }

    /** A newer command supersedes a queued command for the same setting. A group's order overtakes the others. */
    public Precedence precedence() {
        return switch (kind) {
            case SET, STOP -> Precedence.location("trigger");
            case DISTANCE, DISTANCE_WITH_ANSWER, STOP_DISTANCE -> Precedence.location("distance");
            case MIN_INTERVAL -> Precedence.location("min-interval");
            case POLL -> Precedence.location("poll");
            case GROUP_DISTANCE, EMERGENCY_POLL -> Precedence.EMERGENCY_POLL;
        };
    }

    /** Completes "tell the radio to". */
    String description() {
        return switch (kind) {
            case SET -> "report every " + value + " s";
            case STOP -> "stop its timer";
            case DISTANCE, DISTANCE_WITH_ANSWER, GROUP_DISTANCE -> "report every " + value + " m";
            case STOP_DISTANCE -> "stop reporting by distance";
            case MIN_INTERVAL -> "leave " + value + " s between reports";
            case POLL, EMERGENCY_POLL -> "report now";
        };
    }
}
