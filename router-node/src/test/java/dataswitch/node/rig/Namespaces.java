package dataswitch.node.rig;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs a class of the tests in network and mount namespaces of its own, where it may use the firewall. */
public final class Namespaces {
    private Namespaces() {}

    public static boolean areAllowed() throws IOException, InterruptedException {
        return new ProcessBuilder("unshare", "-rnm", "true").start().waitFor() == 0;
    }

    /** {@code arguments} are those of the {@code java} command. */
    public static LaunchedProcess run(Path folder, String... arguments) throws IOException {
        // Root needs no user namespace, and inside one could not become the database's user.
        List<String> command = new ArrayList<>(List.of(
                "unshare",
                System.getProperty("user.name").equals("root") ? "-nm" : "-rnm",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Droot.dir=" + Path.of(System.getProperty("root.dir")).toAbsolutePath(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return new LaunchedProcess(
                folder, Map.of("PATH", System.getenv("PATH") + ":/usr/sbin"), command.toArray(String[]::new));
    }
}
