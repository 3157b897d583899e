package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.CellSettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellConditionTest {
    @ParameterizedTest
    @CsvSource({
        // budget, wanted, granted, other, seen, success, braking
        "6.67, 0,    0,    0,   0,    1,    false, IDLE",
        "6.67, 3,    3,    1,   4,    0.99, false, SAFE",
        "6.67, 6.5,  6.5,  0,   6.9,  0.95, false, FULL",
        "3,    20,   2,    0.5, 1,    1,    false, FULL",
        "9,    8,    8,    0,   8,    1,    false, FULL",
        "30,   20,   20,   0,   0,    1,    false, OVERLOADED",
        "0.1,  0,    0,    1.9, 1.95, 1,    false, OVERLOADED",
        "6.67, 3,    3,    0,   2,    0.7,  false, OVERLOADED",
        "6.67, 3,    3,    0,   3,    1,    true,  OVERLOADED"
    })
    void aCellIsJudgedByWhatItsChannelCanCarryAndNotOnlyByItsBudget(
            double budget,
            double wanted,
            double granted,
            double other,
            double seen,
            double success,
            boolean braking,
            CellCondition expected) {
        assertThat(CellCondition.of(
                        CellSettings.withDefaults("town", budget),
                        new LocationEvent.CellLoad("town", seen, other, wanted, granted),
                        new LocationEvent.ChannelState("town", success, seen, budget, braking)))
                .isEqualTo(expected);
    }
}
