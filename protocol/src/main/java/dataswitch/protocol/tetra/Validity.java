package dataswitch.protocol.tetra;

import java.time.Duration;
import java.util.Optional;

/** How long the network may store a message, in the five bits of a forward block. */
public final class Validity {
    public static final int UNLIMITED = 31;

    private Validity() {}

    /** Returns the period for a code. Zero means one attempt, and empty means no limit. */
    public static Optional<Duration> period(int code) {
        if (code <= 6) return Optional.of(Duration.ofSeconds(10L * code));
        if (code <= 10) return Optional.of(Duration.ofMinutes(code - 5));
        if (code <= 16) return Optional.of(Duration.ofMinutes(10L * (code - 10)));
        if (code <= 21) return Optional.of(Duration.ofHours(code - 15));
        if (code <= 24) return Optional.of(Duration.ofHours(6L * (code - 20)));
        return code < UNLIMITED ? Optional.of(Duration.ofDays(2L * (code - 24))) : Optional.empty();
    }

    /** Returns the code of the shortest period that is at least as long as {@code wanted}. */
    public static int code(Duration wanted) {
        int code = 0;
        while (period(code).filter(period -> period.compareTo(wanted) < 0).isPresent()) code++;
        return code;
    }
}
