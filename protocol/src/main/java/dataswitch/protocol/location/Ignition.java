package dataswitch.protocol.location;

import java.util.Optional;

/** The state of a vehicle's ignition. */
public enum Ignition {
    UNKNOWN('N'),
    ON('T'),
    OFF('F');

    private final char letter;

    Ignition(char letter) {
        this.letter = letter;
    }

    public static Optional<Ignition> ofLetter(String text) {
        if (text.length() != 1) return Optional.empty();
        for (Ignition state : values()) {
            if (Character.toUpperCase(text.charAt(0)) == state.letter) return Optional.of(state);
        }
        return Optional.empty();
    }

    /** Returns the letter that the tracking record uses for this state. */
    public char letter() {
        return letter;
    }
}
