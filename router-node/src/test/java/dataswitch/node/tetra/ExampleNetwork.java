package dataswitch.node.tetra;

import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.VendorJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** The toy network of the manual's example plug-in, as a process. */
final class ExampleNetwork {
    private ExampleNetwork() {}

    /** Leaves the example's jar in {@code folder}. */
    static LaunchedProcess start(Path folder, int port) throws IOException {
        Path jar = VendorJar.build(VendorJar.EXAMPLES.resolve("tetra-link"), folder);
        String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
        LaunchedProcess network = new LaunchedProcess(
                folder, Map.of(), java, "-cp", jar.toString(), "example.LinesNetwork", String.valueOf(port), "example");
        network.awaitOutput("listens on");
        return network;
    }
}
