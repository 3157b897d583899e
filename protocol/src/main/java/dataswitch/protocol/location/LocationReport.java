package dataswitch.protocol.location;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * One location report of one unit. The texts become fields of the tracking record, so the constructor throws {@link
 * IllegalArgumentException} if a text holds a comma or a control character.
 *
 * @param fix empty if the unit does not know where it is
 * @param identifier the unit's name, or empty if the unit is the telegram's sender
 * @param messageType empty to use the gateway's {@code message-type}
 * @param statuses the fields that follow the ignition in the tracking record
 */
public record LocationReport(
        Instant time,
        Optional<Fix> fix,
        Reason reason,
        Ignition ignition,
        Optional<String> identifier,
        Optional<String> messageType,
        List<String> statuses) {
    private static final int MAX_NAME_LENGTH = 64;
    private static final Instant YEAR_10000 = Instant.parse("+10000-01-01T00:00:00Z");

    public LocationReport {
        requireNonNull(fix);
        requireNonNull(reason);
        requireNonNull(ignition);
        if (time.isBefore(Instant.EPOCH) || !time.isBefore(YEAR_10000)) {
            throw new IllegalArgumentException("the year is out of range");
        }
        identifier.ifPresent(name -> requireName(name, "identifier"));
        messageType.ifPresent(name -> requireName(name, "message type"));
        statuses = List.copyOf(statuses);
        statuses.forEach(status -> requireField(status, "status"));
    }

    /** Returns a report about the telegram's sender, with an unknown ignition and no statuses. */
    public static LocationReport of(Instant time, Optional<Fix> fix, Reason reason) {
        return new LocationReport(time, fix, reason, Ignition.UNKNOWN, Optional.empty(), Optional.empty(), List.of());
    }

    private static void requireName(String text, String what) {
        if (text.isBlank() || text.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("the " + what + " must have 1 to " + MAX_NAME_LENGTH + " characters");
        }
        requireField(text, what);
    }

    /** Rejects commas, control characters, and all other characters that XML cannot hold. */
    private static void requireField(String text, String what) {
        int index = 0;
        while (index < text.length()) {
            int c = text.codePointAt(index);
            if (c == ','
                    || Character.isISOControl(c)
                    || Character.getType(c) == Character.SURROGATE
                    || c == 0xFFFE
                    || c == 0xFFFF) {
                throw new IllegalArgumentException("the " + what + " holds a comma or a control character");
            }
            index += Character.charCount(c);
        }
    }
}
