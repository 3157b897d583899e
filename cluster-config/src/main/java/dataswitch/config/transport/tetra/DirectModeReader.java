package dataswitch.config.transport.tetra;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads the {@code direct-mode} block of a radio. */
final class DirectModeReader {

    private final List<DirectModeSettings.Repeater> repeaters = new ArrayList<>();
    private final Map<TetraAddress, Position> positions = new HashMap<>();
    private final Map<TetraAddress, DirectModePath> paths = new HashMap<>();

    private DirectModeReader() {}

    static DirectModeSettings read(Section block) {
        DirectModeReader reader = new DirectModeReader();
        block.section("repeaters").entries().forEach(reader::repeater);
        block.section("radios").entries().forEach(reader::radio);
        DirectModeSettings settings = new DirectModeSettings(
                position(block),
                List.copyOf(reader.repeaters),
                Map.copyOf(reader.positions),
                Map.copyOf(reader.paths),
                Set.copyOf(block.get("find-by")
                        .flatMap(it -> it.listOf(method -> method.choice(DirectModeSettings.Method.class)))
                        .orElse(List.of(DirectModeSettings.Method.values()))),
                block.get("ack-timeout").flatMap(Value::duration).orElse(Duration.ofSeconds(5)),
                block.get("poll-pi")
                        .flatMap(it -> it.integer(128, 255))
                        .map(OptionalInt::of)
                        .orElse(OptionalInt.empty()));
        block.rejectUnknownKeys();
        return settings;
    }

    private void repeater(Value entry) {
        if (!entry.key().matches("\\d{1,4}") || Integer.parseInt(entry.key()) > DirectModePath.MAX_REPEATER) {
            entry.fault(
                    "\"" + entry.key() + "\" is not a repeater's address",
                    "Name each repeater by a number from 0 to 1023.");
            return;
        }
        entry.section().ifPresent(repeater -> {
            repeaters.add(new DirectModeSettings.Repeater(
                    new DirectModePath(Integer.parseInt(entry.key())),
                    position(repeater),
                    repeater.get("issi")
                            .flatMap(it -> it.parsed(
                                    this::issi, "Write the ISSI from which this repeater sends its position."))));
            repeater.rejectUnknownKeys();
        });
    }

    private TetraAddress issi(String text) {
        TetraAddress issi = TetraAddress.parse(text);
        if (issi == null) throw new IllegalArgumentException("it is not a TETRA address");
        if (repeaters.stream().anyMatch(other -> other.issi().equals(Optional.of(issi)))) {
            throw new IllegalArgumentException("another repeater has that address");
        }
        return issi;
    }

    private void radio(Value entry) {
        TetraAddress address = TetraAddress.parse(entry.key());
        if (address == null) {
            entry.fault("\"" + entry.key() + "\" is not a TETRA address", "Name each radio or group by its SSI.");
            return;
        }
        entry.section().ifPresent(radio -> {
            position(radio).ifPresent(position -> positions.put(address, position));
            radio.get("path")
                    .flatMap(it -> it.parsed(this::path, "Write direct, or the number of one of the repeaters."))
                    .ifPresent(path -> paths.put(address, path));
            radio.rejectUnknownKeys();
        });
    }

    private DirectModePath path(String text) {
        if (text.equalsIgnoreCase("direct")) return DirectModePath.DIRECT;
        return repeaters.stream()
                .map(DirectModeSettings.Repeater::path)
                .filter(path -> text.equals(String.valueOf(path.repeater())))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("there is no such repeater"));
    }

    private static Optional<Position> position(Section owner) {
        return owner.get("position").flatMap(Value::position);
    }
}
