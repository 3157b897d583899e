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
    public static final JournalSettings OFF = new JournalSettings(Optional.empty(), 0, Set.of(), Set.of());
}
