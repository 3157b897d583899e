package dataswitch.config.read;

import dataswitch.config.NodeSettings;
import dataswitch.config.RecordingSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Reads {@code recording}, and each gateway's {@code record}. */
final class RecordingReader {
    private static final String NAME_CHARACTERS = "A-Za-z0-9._-";

    private final Set<Integer> gatewayIds = new HashSet<>();
    private final Path folder;
    private final String name;
    private final long fileBytes;
    private final int maxFiles;

    RecordingReader(Section recording, NodeSettings node) {
        folder = recording
                .get("dir")
                .flatMap(it -> it.parsed(Path::of, "Name a folder."))
                .orElse(node.store().dataDir().resolve("recordings"));
        name = recording.get("name").flatMap(RecordingReader::name).orElseGet(() -> defaultName(node));
        fileBytes = recording
                .get("file-size")
                .flatMap(it -> it.bytes(1024, 1L << 40))
                .orElse(64L << 20);
        maxFiles =
                recording.get("max-files").flatMap(it -> it.integer(2, 10_000)).orElse(16);
        recording.rejectUnknownKeys();
    }

    void readGateway(int gatewayId, Section gateway) {
        if (gateway.get("record").flatMap(Value::onOff).orElse(false)) gatewayIds.add(gatewayId);
    }

    RecordingSettings settings() {
        return new RecordingSettings(Set.copyOf(gatewayIds), folder, name, fileBytes, maxFiles);
    }

    private static Optional<String> name(Value value) {
        return value.text()
                .flatMap(text -> text.matches("[" + NAME_CHARACTERS + "]{1,100}")
                        ? Optional.of(text)
                        : value.fault("name cannot start a file's name", "Use up to 100 letters, digits, ., _ and -."));
    }

    /** The host and the admin address are unique among running nodes, and stay the same after a restart. */
    private static String defaultName(NodeSettings node) {
        return (hostName() + "-" + node.admin().listener().endpoint()).replaceAll("[^" + NAME_CHARACTERS + "]", "-");
    }

    /** Does not use InetAddress, which would block on a DNS look-up. */
    private static String hostName() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0);
        } catch (IOException notLinux) {
            return "node";
        }
    }
}
