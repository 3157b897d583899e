package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The shipped example, with only its ports changed, against the two simulator commands with their default logins. */
class TwoAgenciesIT {
    private static final Path ROOT = Path.of(System.getProperty("root.dir"));
    private static final Path EXAMPLE = ROOT.resolve("cluster-config/examples/two-agencies.conf");

    @RegisterExtension
    static Rig rig = new Rig();

    @Test
    void eachAgencyExchangesSdsAndSmsWithItsOwnSubscribersAndNoOthers(@TempDir Path folder) throws Exception {
        LaunchedProcess router = rig.own(LaunchedProcess.dataswitch(folder, "simulate", "sdr", "--listen=" + rig.c()));
        LaunchedProcess centre = rig.own(LaunchedProcess.dataswitch(folder, "simulate", "smsc", "--listen=" + rig.d()));
        Peer police = rig.udp("127.0.0.2", rig.a());
        Peer fire = rig.udp("127.0.0.3", rig.b());
        router.awaitOutput("listens on");
        centre.awaitOutput("listens on");
        String example = Files.readString(EXAMPLE)
                .replace("6400", "$A")
                .replace("6500", "$B")
                .replace(":4176", ":$C")
                .replace(":2775", ":$D");
        Files.writeString(
                rig.file(),
                rig.fill(example)
                        + "dataswitch { admin.listen = \"127.0.0.1:%s\", node.io-threads = 2, data-dir = \"%s\" }"
                                .formatted(rig.adminPort(), rig.dataDir()));
        assertThat(rig.node().reload()).isEmpty();

        for (String gateway : List.of("1", "2")) {
            police.send("<8001 " + gateway + "130>foreign");
            police.send("<27830000001 " + gateway + "100>foreign");
            fire.send("<7001 " + gateway + "130>foreign");
            fire.send("<27820000001 " + gateway + "100>foreign");
        }
        rig.awaitDropped(rig.a(), "forbidden", 4);
        rig.awaitDropped(rig.b(), "forbidden", 4);

        police.send("<7001 1130>one");
        fire.send("<8001 2130>two");
        police.send("<27820000001 1100>three");
        fire.send("<27830000001 2100>four");
        router.awaitOutput(rig.fill("-> 7001: text \"<127.0.0.2 $A>one\""));
        router.awaitOutput(rig.fill("-> 8001: text \"<127.0.0.3 $B>two\""));
        centre.awaitOutput(rig.fill("40401 -> 27820000001: <127.0.0.2 $A>three"));
        centre.awaitOutput(rig.fill("40402 -> 27830000001: <127.0.0.3 $B>four"));

        router.type("7001 text five");
        router.type("8001 text six");
        police.expect("<7001 1130>five");
        fire.expect("<8001 2130>six");
        centre.type("27830000001 to 40401 text foreign");
        centre.type("27820000001 to 40401 text seven");
        centre.type("27830000001 to 40402 text eight");
        police.expect("<27820000001 1100>seven");
        fire.expect("<27830000001 2100>eight");
        rig.awaitDropped(1100, "unknown-source", 1);
        assertThat(router.output() + centre.output()).doesNotContain("foreign");
    }

    @Test
    void theRunbookAddsTheExamplesFireBrigade() throws IOException {
        Matcher block = Pattern.compile("(?s)```text\\s+(applications\\.fire.*?)```")
                .matcher(Files.readString(ROOT.resolve("docs/runbooks.md")));
        assertThat(block.find()).isTrue();
        assertThat(Files.readString(EXAMPLE)).containsIgnoringWhitespaces(block.group(1));
    }
}
