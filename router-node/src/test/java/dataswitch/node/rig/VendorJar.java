package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Builds a plug-in as the manual tells a vendor to: against the protocol library alone. */
public final class VendorJar {
    public static final Path EXAMPLES = Path.of(System.getProperty("root.dir"), "docs/examples");

    private VendorJar() {}

    /** Compiles every source under {@code sources}, and packs the classes with that folder's META-INF. */
    public static Path build(Path sources, Path folder) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        Path jar = folder.resolve("vendor.jar");
        Path protocol = Path.of(System.getProperty("root.dir"), "protocol/target/classes");
        try (Stream<Path> files = Files.walk(sources)) {
            Stream<String> options =
                    Stream.of("-Xlint:all,-classfile", "-Werror", "-cp", protocol.toString(), "-d", classes.toString());
            run(
                    "javac",
                    Stream.concat(options, files.map(Path::toString).filter(it -> it.endsWith(".java")))
                            .toArray(String[]::new));
        }
        run("jar", "cf", jar.toString(), "-C", classes.toString(), ".", "-C", sources.toString(), "META-INF");
        return jar;
    }

    private static void run(String tool, String... args) {
        assertThat(java.util.spi.ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, args))
                .isZero();
    }
}
