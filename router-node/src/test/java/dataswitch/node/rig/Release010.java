package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** Release 0.1.0, built from git into the build folder when it is first needed. */
public final class Release010 {
    private static final String COMMIT = "5562e38";

    private Release010() {}

    public static Path launcher() throws IOException, InterruptedException {
        Path root = Path.of(System.getProperty("root.dir")).toAbsolutePath();
        Path copy = Files.createDirectories(root.resolve("target/release-0.1.0"));
        String script =
                "{ [ -f pom.xml ] || git -C \"$1\" archive " + COMMIT + " | tar x; } && bin/dataswitch --version";
        // Two test JVMs may need the release at once.
        String[] command = {"flock", "-o", ".", "sh", "-c", script, "sh", root.toString()};
        try (LaunchedProcess build = new LaunchedProcess(copy, Map.of(), command)) {
            assertThat(build.exit(Duration.ofMinutes(10))).as(build.output()).isZero();
        }
        return copy.resolve("bin/dataswitch");
    }
}
