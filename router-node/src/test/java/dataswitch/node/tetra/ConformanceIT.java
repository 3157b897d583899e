package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.VendorJar;
import dataswitch.protocol.tetra.link.TetraLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command conform, on the manual's example and on copies of it that each have one fault. */
class ConformanceIT {
    private static final Path EXAMPLE = VendorJar.EXAMPLES.resolve("tetra-link");
    private static final int PORT = FreePorts.free();

    @TempDir
    static Path networkFolder;

    private static LaunchedProcess network;

    @TempDir
    Path folder;

    @BeforeAll
    static void startNetwork() throws IOException {
        network = ExampleNetwork.start(networkFolder, PORT);
    }

    @AfterAll
    static void stopNetwork() {
        network.close();
    }

    private Path configuration(String sound, String faulty, String timeout) throws IOException {
        Path sources = folder.resolve("sources");
        for (String name : List.of("example/LinesLink.java", "META-INF/services/" + TetraLink.class.getName())) {
            Files.createDirectories(sources.resolve(name).getParent());
            Files.writeString(
                    sources.resolve(name),
                    Files.readString(EXAMPLE.resolve(name)).replace(sound, faulty));
        }
        VendorJar.build(sources, folder.resolve("plugins"));
        return Files.writeString(
                folder.resolve("lines.conf"),
                Files.readString(EXAMPLE.resolve("lines.conf"))
                        .replace("4177\"", PORT + "\", command-timeout = " + timeout));
    }

    private static CommandRun conform(Path file) {
        return CommandRun.of("conform", "--config", file.toString(), "network", "second");
    }

    @Test
    void theExampleConformsAndCanBeProbed() throws IOException {
        Path file = configuration("", "", "20s");
        CommandRun run = conform(file);
        assertThat(run.out())
                .contains("supports  statuses", "The links conform.")
                .doesNotContain("not tested");
        assertThat(run.exit()).isZero();

        assertThat(CommandRun.of("probe", "network", "-c", file.toString(), "--to", "7001")
                        .out())
                .contains("simple-pis, status, types-1-to-3, reports", "FAILED    the report says failed (status 4B)");
        Files.writeString(file, Files.readString(file).replace("= example", "= wrong"));
        assertThat(conform(file).out()).contains("FAILED    the network refuses the login");
    }

    @ParameterizedTest
    @CsvSource({
        "'onBytes(Bytes bytes) {', 'onBytes(Bytes bytes) { if (bytes.size() == 1) throw new Error();',"
                + " one byte at a time: its plug-in has failed",
        "'(from, to, SdsCodec', '(to, from, SdsCodec', arrived as from 48889 to 48888",
        "'{1,256}', '{1,100}', with every byte value: sent",
        "'SdsMessage message) {', 'SdsMessage message) { if (message.type() == SdsType.TYPE_2)"
                + " new java.util.concurrent.CompletableFuture<>().join();', types 1 to 3: its plug-in does not return"
    })
    void aFaultyPlugInFails(String sound, String faulty, String finding) throws IOException {
        CommandRun run = conform(configuration(sound, faulty, "3s"));
        assertThat(run.out()).contains(finding, "The links do not conform.");
        assertThat(run.exit()).isOne();
    }
}
