package dataswitch.node.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dataswitch.loadtest.cell.AccessParameters;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.Calibration;
import dataswitch.loadtest.cell.CellRun;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.study.AgenciesStudy;
import dataswitch.node.study.CellSchedulerAdapter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StudiesTest {
    @Test
    void theSimulatedChannelIsNearTheTheoryAndTheMeasurements() {
        assertThat(Calibration.againstTheory(1))
                .allSatisfy(row -> assertThat(row.error()).isBetween(-0.03, 0.03));
        assertThat(Calibration.againstMeasurements(AccessParameters.FITTED, 1))
                .hasSize(11)
                .allSatisfy(row -> assertThat(row.error()).isBetween(-0.15, 0.15));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theSchedulerPreventsOverloadWhenDemandIsThreeTimesTheBudget(long seed) {
        AgenciesStudy study = AgenciesStudy.run(600, 30, 6.67, Conditions.AT_REST, seed);
        CellRun.Outcome with = study.scheduled();
        assertThat(with.settled().offered()).isBetween(6.0, 6.67);
        assertThat(with.onTime()).isGreaterThanOrEqualTo(0.95);
        assertThat(study.minutesOverBudget(with)).isZero();
        assertThat(with.byAgency().get(0) / with.byAgency().get(2)).isCloseTo(3, withinPercentage(5));
        assertThat(with.byAgency().get(1) / with.byAgency().get(2)).isCloseTo(2, withinPercentage(5));
        assertThat((double) with.emergencyDelaysS().size() / with.emergencies()).isGreaterThan(0.97);
        assertThat(study.unscheduled().onTime()).isLessThan(0.5);
    }

    @Test
    void spreadPhasesCollideLessThanRandomOnes() {
        CellRun.Plan plan = new CellRun.Plan(
                List.of(new Agency("fleet", 270, 30, 1)),
                1000,
                Duration.ofMinutes(40),
                Duration.ofMinutes(10),
                20,
                0,
                1,
                Conditions.AT_REST);
        CellRun.Outcome random = CellRun.of(plan, Optional.empty());
        CellRun.Outcome spread = CellRun.of(plan, Optional.of(CellSchedulerAdapter::new));
        assertThat(spread.settled().tries()).isLessThan(0.9 * random.settled().tries());
        assertThat(spread.onTime()).isGreaterThan(random.onTime());
    }

    @Test
    void aSeedGivesOneResultAndAPlot(@TempDir Path folder) throws Exception {
        Path plot = folder.resolve("plot.svg");
        CommandRun run = CommandRun.of("simulate", "cell", "--radios", "30", "--svg", plot.toString());
        assertThat(run.out())
                .contains("vehicles within 200 m")
                .isEqualTo(CommandRun.of("simulate", "cell", "--radios", "30").out());
        assertThat(DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse(plot.toFile())
                        .getElementsByTagName("g")
                        .getLength())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --offered 6.67 --json           | "offered":6.67,"throughput":5.346
            --interval 60s                  | 400 radios
            --radios 450                    | every 68.0 s
            --radios 450 --json             | "lip_interval_s":90
            --radios 600 --interval 30s     | over the budget
            --half-slots 1                  | 13.06
            --offered NaN                   | --offered must be
            --offered 1 --radios 1          | Give --offered, or
            """)
    void theCapacityCommandPrintsItsFigures(String arguments, String answer) {
        CommandRun run = CommandRun.of(("capacity " + arguments).split(" "));
        assertThat(run.out() + run.err()).contains(answer);
    }
}
