package dataswitch.loadtest.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FleetFindingsTest {
    @Test
    void aLateEmergencyGoesBeforeManyLostPositionsEvenWithoutAThreshold() {
        FlowFigures lossy = new FlowFigures(100, 0, 0, 50, 50, 0, 0, 0, 0, 1, 1, null, null);
        Map<String, FlowFigures> kinds = Map.of("emergency", lossy, "receipt", lossy, "order", lossy);
        TrialResult result = new TrialResult(60, lossy, kinds, 0, 0, 0, List.of(), null, List.of(), List.of());
        FleetFigures.Emergencies late =
                new FleetFigures.Emergencies(3, 0, 1, 2000, 3, List.of(new FleetFigures.Troubled("7034", 30, 2500.0)));
        FleetFigures fleet = new FleetFigures(1, 10, late, Map.of(), 0, 0, Map.of(), List.of(), List.of());

        Summary summary = Summary.of(new LoadReport(
                "", true, List.of(), List.of(), Map.of(), List.of(), result, LoadReport.LOAD, Map.of(), null, fleet));

        assertThat(summary.verdict()).isEqualTo("Warning: 1 of 3 emergencies took longer than 2,000 ms");
        assertThat(summary.sentences())
                .first()
                .isEqualTo("The emergency of radio 7034, 30 seconds into the test, took 2,500 ms.");
        assertThat(FleetFindings.check(late, result).met()).isFalse();
    }
}
