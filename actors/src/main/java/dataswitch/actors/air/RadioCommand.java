package dataswitch.actors.air;

import dataswitch.actors.telegram.Precedence;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.lip.LipControl;

/** A message that steers a radio. {@code intervalS} is meaningful for {@link Kind#SET} alone. */
public record RadioCommand(Address radio, Kind kind, int intervalS) {
    /** What the radio is to do. */
    public enum Kind {
        SET,
        STOP,
        POLL,
        EMERGENCY_POLL
    }

    public Bytes pdu() {
        return switch (kind) {
            case SET -> LipControl.reportEvery(intervalS);
            case STOP -> LipControl.stopReporting();
            case POLL, EMERGENCY_POLL -> LipControl.reportNow();
        };
    }

    /** A radio has one time trigger, so a newer SET or STOP supersedes an older command that is still queued. */
    public Precedence precedence() {
        return switch (kind) {
            case SET, STOP -> Precedence.location("trigger");
            case POLL -> Precedence.location("poll");
            case EMERGENCY_POLL -> Precedence.EMERGENCY_POLL;
        };
    }
}
