package dataswitch.streams.sms.smpp;

import dataswitch.config.transport.sms.SmppSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Delays the next bind after the centre has refused the login, since providers lock accounts that keep trying. */
final class BindBackoff {
    /**
     * "Bind failed" may mean a wrong password, or that the centre still counts the bind of a node that has died. So
     * the wait starts only after this many in a row, and is shorter.
     */
    private static final int VAGUE_REFUSALS = 4;

    private static final Duration LONGEST_VAGUE_WAIT = Duration.ofMinutes(1);

    private record Wait(SmppSettings settings, String cause, long untilNs) {}

    private final LongSupplier clockNs;
    private @Nullable Wait wait;
    private int vagueRefusals;

    BindBackoff(LongSupplier clockNs) {
        this.clockNs = clockNs;
    }

    /** Throws, with the link's status as the message, if it is too early to bind with these settings. */
    void check(SmppSettings settings) throws IOException {
        if (wait != null && !wait.settings.equals(settings)) reset();
        if (wait != null && clockNs.getAsLong() - wait.untilNs < 0) throw new IOException(wait.cause);
    }

    /** Returns the link's status. */
    String onRefused(SmppSettings settings, BindRefusedException refusal) {
        vagueRefusals = refusal.status() == Pdu.BIND_FAILED ? vagueRefusals + 1 : 0;
        String cause = String.valueOf(refusal.getMessage());
        if (!refusal.blamesLogin() && vagueRefusals < VAGUE_REFUSALS) return cause;
        Duration time = settings.times().loginRetry();
        if (!refusal.blamesLogin() && time.compareTo(LONGEST_VAGUE_WAIT) > 0) time = LONGEST_VAGUE_WAIT;
        wait = new Wait(
                settings,
                cause + ". The link tries again every " + time.toSeconds() + " s, and when its settings change",
                clockNs.getAsLong() + time.toNanos());
        return wait.cause;
    }

    void reset() {
        wait = null;
        vagueRefusals = 0;
    }
}
