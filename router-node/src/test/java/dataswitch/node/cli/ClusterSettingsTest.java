package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterSettingsTest {
    private static final String LOOPBACK = "cluster { listen = \"127.0.0.1\", seeds = \"127.0.0.1\" }\n";

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws IOException {
        for (String authority : List.of("ours", "theirs")) {
            Files.createDirectory(folder.resolve(authority));
            Files.writeString(folder.resolve(authority + "/tls.conf"), "00000000-0000-0000-0000-000000000000");
            assertThat(CommandRun.of(
                                    "certificates",
                                    "--out",
                                    folder.resolve(authority).toString(),
                                    "node")
                            .exit())
                    .isZero();
        }
    }

    private static CommandRun check(String settings) throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.conf"),
                "dataswitch {\napplications.a.gateways.1 { service = tcp, listen = localhost, subscribers = \"*\" }\n"
                        + settings.replace("LOOPBACK", LOOPBACK)
                                .replace("RIGHT", "\"00000000-0000-0000-0000-000000000000\"")
                        + "\n}");
        return CommandRun.of("check", "--offline", "--config", file.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cluster { listen = \"192.0.2.11\", dns = switch.example, insecure = true }",
                "cluster { listen = \"192.0.2.11\", seeds = \"192.0.2.11\", tls { key-store = ours/node.p12,"
                        + " password = RIGHT } }",
                "LOOPBACK store.url = \"jdbc:postgresql://db/x\", applications.a.gateways.1.store-and-forward = 1h"
            })
    void validSettingsAreAccepted(String settings) throws IOException {
        assertThat(check(settings).err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cluster { listen = "192.0.2.11", seeds = "192.0.2.11" }                   | insecure = true
            cluster { listen = "0.0.0.0", seeds = "127.0.0.1" }                       | must name one host
            cluster { listen = "127.0.0.1" }                                          | has no seeds
            LOOPBACK applications.a.gateways.1.store-and-forward = 1h                 | cannot share SQLite
            LOOPBACK applications.a.gateways.1.max-size = 1MiB                        | too long to pass between nodes
            LOOPBACK cluster.tls { key-store = none.p12, password = hush }            | none.p12 does not exist
            LOOPBACK cluster.tls { key-store = a.conf, password = hush }              | is not a PKCS#12 key store
            LOOPBACK cluster.tls { key-store = ours/node.p12, password = hush }       | the password does not open
            LOOPBACK cluster.tls{key-store=ours/node.p12, trust-store=theirs/node.p12, password=RIGHT} | will not do
            store.url = "postgres://user:hush@db/x"                                   | start with jdbc:postgresql:
            """)
    void invalidSettingsAreRefusedWithoutShowingASecret(String settings, String words) throws IOException {
        CommandRun run = check(settings);
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(words).doesNotContain("hush").hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theExampleIsValid(int node) {
        assertThat(CommandRun.of(
                                "check",
                                "--offline",
                                "--config",
                                System.getProperty("root.dir") + "/cluster-config/examples/cluster/node" + node
                                        + ".conf")
                        .err())
                .isEmpty();
    }
}
