package dataswitch.config.read;

import dataswitch.config.JournalSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Reads {@code journal}, and each gateway's {@code journal}. */
final class JournalReader {
    private final Optional<Duration> keep;
    private final long maxBytes;
    private final boolean bodiesByDefault;
    private final Set<Integer> omitted = new HashSet<>();
    private final Set<Integer> withBodies = new HashSet<>();

    JournalReader(Section root) {
        Optional<Value> written = root.get("journal");
        Optional<Section> block = blockOf(written);
        Optional<Value> time = block.flatMap(it -> it.get("keep"));
        keep = isOff(written)
                ? Optional.empty()
                : time.isPresent() ? time.get().durationOrOff() : Optional.of(JournalSettings.DEFAULT_KEEP);
        maxBytes = block.flatMap(it -> it.get("max-size"))
                .flatMap(it -> it.bytes(1 << 20, 1L << 44))
                .orElse(2L << 30);
        bodiesByDefault = bodies(block).orElse(false);
        block.ifPresent(Section::rejectUnknownKeys);
    }

    void readGateway(int gatewayId, Section gateway) {
        Optional<Value> written = gateway.get("journal");
        Optional<Section> block = blockOf(written);
        if (isOff(written)) omitted.add(gatewayId);
        if (bodies(block).orElse(bodiesByDefault)) withBodies.add(gatewayId);
        block.ifPresent(Section::rejectUnknownKeys);
    }

    private static Optional<Section> blockOf(Optional<Value> written) {
        return written.filter(Value::isBlock).flatMap(Value::section);
    }

    private static boolean isOff(Optional<Value> written) {
        return !written.filter(it -> !it.isBlock()).flatMap(Value::onOff).orElse(true);
    }

    private static Optional<Boolean> bodies(Optional<Section> block) {
        return block.flatMap(it -> it.get("bodies")).flatMap(Value::onOff);
    }

    JournalSettings settings() {
        return new JournalSettings(keep, maxBytes, Set.copyOf(omitted), Set.copyOf(withBodies));
    }
}
