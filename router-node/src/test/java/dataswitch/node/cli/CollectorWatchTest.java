package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollectorWatchTest {
    @ParameterizedTest
    @CsvSource({"20000, 40, 19000, true", "20000, 40, 10000, false", "19000, 40, 19000, false", "60000, 1, 59000, false"
    })
    void onlyManyCollectionsThatTakeNearlyAllTheTimeAreThrashing(long nowMs, int count, long busyMs, boolean expected) {
        assertThat(new CollectorWatch(0).isThrashing(nowMs, count, busyMs)).isEqualTo(expected);
    }
}
