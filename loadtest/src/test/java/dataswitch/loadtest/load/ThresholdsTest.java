package dataswitch.loadtest.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThresholdsTest {
    @ParameterizedTest
    @CsvSource({"0, true", "59000, false"})
    void unsentTelegramsFailTheLossThreshold(long unsent, boolean passes) {
        FlowFigures figures = new FlowFigures(1000, unsent, 0, 1000, 0, 0, 0, 0, 0, 17, 17, null, null);
        TrialResult result = new TrialResult(60, figures, Map.of(), 0, 0, 0, List.of(), null, List.of(), List.of());
        Thresholds noLoss = new Thresholds(
                Optional.of(new Thresholds.Allowance(0, false)),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                false);

        assertThat(noLoss.check(result).stream().allMatch(Thresholds.Check::met))
                .isEqualTo(passes);
    }
}
