package dataswitch.config;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * The {@code journal} block, and each gateway's {@code journal}.
 *
 * @param keep absent if the journal is off
 * @param omitted the gateways that have opted out
 * @param withBodies the gateways whose telegrams' bodies are kept
 */
public record JournalSettings(Optional<Duration> keep, long maxBytes, Set<Integer> omitted, Set<Integer> withBodies) {
    /** Also the age at which old entries are deleted while the journal is off. */
    public static final Duration DEFAULT_KEEP = Duration.ofDays(7);

    public static final JournalSettings OFF = new JournalSettings(Optional.empty(), Long.MAX_VALUE, Set.of(), Set.of());
}
