package dataswitch.node.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Namespaces;
import dataswitch.node.rig.Release010;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs real nodes and a real PostgreSQL under faults, and checks the promises of the manual. The property
 * {@code campaign.plans} names other runs: seeds, ranges of seeds such as {@code 1-50}, or plans, with ; between them.
 */
@Timeout(600)
class FaultCampaignInterop {
    /** The first seed is cut off from its peers, but not from the database, and restarts meanwhile. */
    private static final String FIRST_SEED_CUT_OFF = "3: isolate 1 at 3 for 18, kill 1 at 5 for 1";

    private static final String FIRST_OF_TWO_KILLED = "2 and arbiter: kill 1 at 2 for 12";

    /** A node stops while the commit of an Iridium session is held up, and the commit then succeeds. */
    private static final String STOPPED_IN_A_COMMIT = "3: cut-from-database 2 at 3 for 4, stop 2 at 4 for 5";

    /** A node starts, delivers and is killed, all while the database is away. */
    private static final String KILLED_BEFORE_ITS_FIRST_WRITE =
            "3: stop 2 at 2 for 2, stop-database 1 at 3 for 14, kill 2 at 14 for 4";

    @TempDir
    Path folder;

    static Stream<String> plans() {
        String chosen = System.getProperty(
                "campaign.plans",
                String.join(
                        ";",
                        FIRST_SEED_CUT_OFF,
                        FIRST_OF_TWO_KILLED,
                        STOPPED_IN_A_COMMIT,
                        KILLED_BEFORE_ITS_FIRST_WRITE,
                        "3;11;14"));
        return Stream.of(chosen.split(";", -1)).flatMap(text -> {
            if (!text.matches("\\d+-\\d+")) return Stream.of(text);
            String[] ends = text.split("-", 2);
            return IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[1]))
                    .mapToObj(String::valueOf);
        });
    }

    @ParameterizedTest
    @MethodSource("plans")
    void noPromiseIsBroken(String plan) throws Exception {
        assertThat(outputOf(plan, LaunchedProcess.LAUNCHER, 120)).doesNotContain("VIOLATION");
    }

    /** A hand-off from the dead node would keep its shards without an owner until it timed out. */
    @Test
    void noShardIsHandedOffFromADeadNode() throws Exception {
        assertThat(outputOf("3: kill 3 at 2 for 14", LaunchedProcess.LAUNCHER, 120))
                .doesNotContain("VIOLATION", "deallocation");
    }

    @Test
    void theCampaignCatchesTheSecondClusterAndTheLostConfirmationsOfRelease010() throws Exception {
        String longCut = "3: isolate 1 at 3 for 35, kill 1 at 5 for 1";

        assertThat(outputOf(longCut, Release010.launcher(), 45))
                .contains(
                        "two nodes delivered to one destination at once",
                        "the nodes did not become one cluster again",
                        "confirmed but lost");
    }

    private String outputOf(String plan, Path launcher, int healSeconds) throws Exception {
        assumeTrue(Namespaces.areAllowed(), "this user may not make namespaces");
        // The database runs as another user.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        try (LaunchedProcess run = Namespaces.run(
                folder,
                "-Dcampaign.heal-seconds=" + healSeconds,
                CampaignRun.class.getName(),
                plan,
                launcher.toString())) {
            run.exit(Duration.ofMinutes(9));
            String output = run.output();
            System.out.println("Campaign " + plan + "\n" + output);
            assertThat(output).contains(CampaignRun.LAST_WORDS);
            return output;
        }
    }
}
