package dataswitch.protocol.lip;

import dataswitch.protocol.Bytes;
import java.util.Optional;
import java.util.Set;

/** A radio's response to a command that sets a trigger. */
public enum TriggerAnswer {
    ACCEPTED,
    REFUSED;

    /** Success, and the three ways of accepting. */
    private static final Set<Integer> ACCEPTING = Set.of(0, 23, 24, 25);

    /** Failures of the moment, which say nothing about the trigger. */
    private static final Set<Integer> TEMPORARY = Set.of(1, 2, 6, 7, 14);

    private static final int ADD_TRIGGER_RESPONSE = 0b01_0110_1;

    /** Empty for any other message, and for a response that decides nothing. */
    public static Optional<TriggerAnswer> of(Bytes afterPi) {
        if (afterPi.size() < 3 || afterPi.at(0) >> 1 != ADD_TRIGGER_RESPONSE) return Optional.empty();
        int result = LipDecoder.decode(afterPi).get(LipField.RESULT_CODE).orElseThrow();
        return TEMPORARY.contains(result)
                ? Optional.empty()
                : Optional.of(ACCEPTING.contains(result) ? ACCEPTED : REFUSED);
    }
}
