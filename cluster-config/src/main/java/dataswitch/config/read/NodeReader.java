package dataswitch.config.read;

import dataswitch.config.NodeSettings;
import dataswitch.config.StoreSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code admin}, {@code data-dir}, {@code store} and {@code node}. */
final class NodeReader {

    private static final long MIN_MEMORY_BYTES = 1 << 20;

    private NodeReader() {}

    static boolean sharesConfig(Section root) {
        Section config = root.section("config");
        boolean isShared = config.get("shared").flatMap(Value::onOff).orElse(false);
        config.rejectUnknownKeys();
        return isShared;
    }

    /** A token may name any application unless {@code knowsApplications}. */
    static NodeSettings read(Section root, boolean knowsApplications) {
        Runtime runtime = Runtime.getRuntime();
        Section node = root.section("node");
        Optional<Value> cluster = root.get("cluster");
        Path dataDir = root.get("data-dir")
                .flatMap(it -> it.parsed(Path::of, "Name a folder."))
                .orElse(Path.of("data"));
        List<String> applications =
                root.section("applications").entries().stream().map(Value::key).toList();
        StoreSettings store = store(root.section("store"), dataDir);
        NodeSettings settings = new NodeSettings(
                AdminReader.read(root.section("admin"), knowsApplications ? applications : namedInAdmin(root), dataDir),
                root.get("mlp").flatMap(Value::section).flatMap(MlpReader::listener),
                cluster.flatMap(Value::section).flatMap(it -> ClusterReader.read(it, store)),
                store,
                node.get("memory")
                        .flatMap(it -> it.bytes(MIN_MEMORY_BYTES, 1L << 40))
                        .orElse(runtime.maxMemory() / 2),
                // Use half of the cores. The kernel's network stack, the garbage collector and the cluster need the
                // rest.
                node.get("io-threads")
                        .flatMap(it -> it.integer(1, 256))
                        .orElse(Math.max(1, runtime.availableProcessors() / 2)),
                node.get("drain-time").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ofSeconds(10)),
                node.get("idle-time").flatMap(Value::duration).orElse(Duration.ofMinutes(2)),
                node.get("max-senders")
                        .flatMap(it -> it.integer(1, 100_000_000))
                        .orElse(100_000),
                sharesConfig(root),
                cluster.map(Value::origin).orElse(node.origin()));
        node.rejectUnknownKeys();
        return settings;
    }

    private static List<String> namedInAdmin(Section root) {
        Section admin = root.section("admin");
        return Stream.concat(
                        textsOf(admin.section("tokens"), "application"),
                        textsOf(admin.section("map").section("layers"), "applications"))
                .toList();
    }

    private static Stream<String> textsOf(Section blocks, String key) {
        return blocks.entries().stream()
                .filter(Value::isBlock)
                .flatMap(block -> block.section().flatMap(it -> it.get(key)).stream())
                .flatMap(value -> value.list().stream())
                .flatMap(value -> value.text().stream());
    }

    private static StoreSettings store(Section store, Path dataDir) {
        Optional<Value> url = store.get("url");
        StoreSettings settings = new StoreSettings(
                url.flatMap(it -> it.secret()
                        .flatMap(text -> text.reveal().startsWith("jdbc:postgresql:")
                                ? Optional.of(text)
                                : it.fault(
                                        "url does not start with jdbc:postgresql:",
                                        "Write \"jdbc:postgresql://host/database\", or leave it out for SQLite."))),
                store.only(url.isPresent(), "user", "it needs url").flatMap(Value::text),
                store.only(url.isPresent(), "password", "it needs url").flatMap(Value::secret),
                dataDir,
                store.get("max-size").flatMap(it -> it.bytes(1024, 1L << 40)).orElse(256L << 20));
        store.rejectUnknownKeys();
        return settings;
    }
}
