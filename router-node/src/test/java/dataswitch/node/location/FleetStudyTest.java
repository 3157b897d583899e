package dataswitch.node.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code simulate cell fleet}. A seed gives one result, so no figure here depends on the machine. */
class FleetStudyTest {
    private static final Path TRACES =
            Path.of(System.getProperty("root.dir"), "../shared/traces/chicago-shuttles.csv.gz");

    private static JsonNode fleet(String options) throws IOException {
        CommandRun run = CommandRun.of(("simulate cell fleet --json " + options).split(" "));
        assertThat(run.err()).isEmpty();
        return Json.MAPPER.readTree(run.out());
    }

    @Test
    void sixHundredRadiosOnRealDrivesAreShownWhereTheyAre() throws IOException {
        assumeTrue(Files.exists(TRACES));
        JsonNode figures = fleet("--radios 600 --traces " + TRACES);
        assertThat(figures.get("within_100m").asDouble()).isGreaterThan(0.80);
        assertThat(figures.get("within_200m").asDouble()).isGreaterThan(0.95);
        assertThat(figures.get("within_uncertainty").asDouble()).isGreaterThan(0.99);
        assertThat(figures.get("offered").asDouble()).isLessThan(6.67);
        assertThat(figures.get("delivered_share").asDouble()).isGreaterThan(0.99);
    }

    @Test
    void aSurgeIsBrakedWithinThreeMinutesAndAtOnceByAGroupOrder() throws IOException {
        assertThat(fleet("--surge --time 8min").get("surge_recovery_s").asDouble())
                .isBetween(30.0, 180.0);
        assertThat(fleet("--surge --time 8min --group")
                        .get("surge_delivered_share")
                        .asDouble())
                .isGreaterThan(0.98);
    }

    @Test
    void loadThatTheSwitchCannotSeeMakesItBackOff() throws IOException {
        JsonNode figures = fleet("--unseen 5 --time 30min");
        assertThat(figures.get("offered").asDouble()).isBetween(7.5, 9.6);
        assertThat(figures.get("delivered_share").asDouble()).isGreaterThan(0.94);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Trip;Second;Latitude;Longitude~a;0;"50,0";8~~a;100;50,01;8 | within_200m
            trip,second,latitude,longitude~a,0,50,8~a,1E+02,5.001E+01,8 | within_200m
            trip,time,latitude,longitude~a,0,50,8                      | drives.csv:1: a column is missing
            trip,second,latitude,longitude~a,0,95,8                    | drives.csv:2: latitude runs to 90
            trip,second,latitude,longitude~a,0,50,8~a,x,50,8           | drives.csv:3: a field is not a number
            trip,second,latitude,longitude~a,0,50,8~b,100,50,8         | no trip of 10 s or more
            """)
    void aFileOfDrivesIsReadOrItsFaultIsNamed(String text, String answer, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("drives.csv"), "\uFEFF" + text.replace("~", "\r\n"));
        CommandRun run =
                CommandRun.of("simulate", "cell", "fleet", "--json", "--radios=3", "--time=5min", "--traces=" + file);
        assertThat(run.out() + run.err()).contains(answer);
    }
}
