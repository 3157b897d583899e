package dataswitch.loadtest.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private static final String FLOW = "from 127.1.0.1 by udp at 127.0.0.1:6500, to 127.128.0.1 by udp port 6501";
    private static final Map<String, String> SETUP = Map.of("size of load", "40 bytes");

    @Test
    void lossIsTheVerdictAlsoWithoutThresholds() {
        LoadReport report = report(figures(240, 140, 2), List.of());

        assertThat(report.passed()).isTrue();
        assertThat(ReportText.of(report)).endsWith("Warning: 140 of 240 telegrams were lost (58%).");
        assertThat(ReportPage.of(report))
                .containsSubsequence(
                        "<header class=\"warning\">",
                        "<h1>Warning: 140 of 240",
                        "The test sent 240 telegrams in 10 seconds, and 100 arrived.",
                        "No threshold was set",
                        "</header>",
                        "<table>");
    }

    @Test
    void lossThatAThresholdAllowsIsStillInTheVerdict() {
        List<Thresholds.Check> met = List.of(new Thresholds.Check("max-lost", "1%", "1", true));

        assertThat(Summary.of(report(figures(100_000, 1, 2), met)).verdict())
                .isEqualTo("Load test passed, but 1 of 100,000 telegrams was lost (under 0.01%)");
        assertThat(Summary.of(report(figures(100, 0, 2), met)).verdict())
                .isEqualTo("Load test passed: nothing was lost");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 20, 0, 22, true",
        "0, 20, 0, 22.1, false",
        "0, 20, 0, 5, true",
        "0, 0.2, 0, 1.1, true",
        "0, 0.2, 0, 1.3, false",
        "0, 20, 1, 20, false",
        "20, 20, 21, 20, true",
        "20, 20, 23, 20, false"
    })
    void theChangeFromAnEarlierRunIsAThreshold(
            long lostBefore, double p99Before, long lost, double p99, boolean passes) {
        LoadReport earlier = report(figures(1000, lostBefore, p99Before), List.of());
        LoadReport now = report(figures(1000, lost, p99), List.of());

        assertThat(now.beside(earlier, OptionalDouble.of(10)).passed()).isEqualTo(passes);
        assertThat(now.beside(earlier, OptionalDouble.empty()).passed()).isTrue();
    }

    @Test
    void runsWithAnotherLoadAreNotComparableButAnotherAddressIsNoOtherLoad() {
        FlowFigures figures = figures(1000, 0, 2);
        LoadReport now = report(figures, List.of());
        LoadReport elsewhere = report(figures, List.of(), FLOW.replace("650", "750"), SETUP);
        LoadReport byTcp = report(figures, List.of(), FLOW.replace("udp", "tcp"), SETUP);
        LoadReport larger = report(figures, List.of(), FLOW, Map.of("size of load", "900 bytes"));
        LoadReport slowerWithoutSetup = report(figures(500, 0, 2), List.of(), FLOW, Map.of());

        assertThat(now.beside(elsewhere, OptionalDouble.of(10)).passed()).isTrue();
        assertThat(List.of(byTcp, larger, slowerWithoutSetup))
                .noneMatch(it -> now.beside(it, OptionalDouble.of(10)).passed());
        assertThat(ReportText.of(now.beside(larger, OptionalDouble.empty())))
                .contains("not comparable", "the size of load changed from '900 bytes' to '40 bytes'");
    }

    @ParameterizedTest
    @CsvSource({
        "56, 0, 184, 128, true",
        "56, 128, 184, 128, true",
        "55, 0, 184, 128, false",
        "56, 0, 184, 127, false",
        "56, 0, 183, 128, false",
        "56, 1, 56, 0, false"
    })
    void theSwitchsOwnTelegramsNeitherUpsetTheLedgerNorHideALoss(
            long arrived, long strangers, long delivered, long own, boolean agrees) {
        TrialResult ours = new TrialResult(
                1, figures(56, 56 - arrived, 1), Map.of(), strangers, 0, 0, List.of(), null, List.of(), List.of());
        LedgerSnapshot change = new LedgerSnapshot(56, delivered - 56, delivered, own, Map.of(), 0, 0);

        assertThat(LedgerCheck.of(ours, change).differences().isEmpty()).isEqualTo(agrees);
    }

    private static FlowFigures figures(long sent, long lost, double p99Ms) {
        FlowFigures.Latency latency = new FlowFigures.Latency(0.1, 0.1, p99Ms, p99Ms, p99Ms);
        return new FlowFigures(
                sent, 0, 0, sent - lost, lost, 0, 0, 0, 0, sent / 10.0, (sent - lost) / 10.0, latency, latency);
    }

    private static LoadReport report(FlowFigures figures, List<Thresholds.Check> checks) {
        return report(figures, checks, FLOW, SETUP);
    }

    private static LoadReport report(
            FlowFigures figures, List<Thresholds.Check> checks, String flow, Map<String, String> setup) {
        TrialResult result =
                new TrialResult(10, figures, Map.of("load", figures), 0, 0, 0, List.of(), null, List.of(), List.of());
        return new LoadReport(
                "2026-12-25T10:00:00Z",
                true,
                checks,
                List.of(),
                Map.of("load", flow),
                List.of(),
                result,
                LoadReport.LOAD,
                setup,
                null,
                null);
    }
}
