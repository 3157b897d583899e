package dataswitch.loadtest.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RateSearchTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.07, 0.9, 1, 3.3, 700})
    void itEndsWithinFivePercentBelowTheLimit(double limit) {
        assertThat(highestPassed(limit)).isBetween(limit / 1.05, limit);
    }

    @Test
    void itEndsWhenNothingPassesAndWhenEverythingDoes() {
        assertThat(highestPassed(0)).isZero();
        assertThat(highestPassed(Double.MAX_VALUE)).isEqualTo(1 << 23);
    }

    @Test
    void oneFailureDoesNotRuleARateOut() {
        RateSearch search = new RateSearch();
        search.addResult(1, false);
        assertThat(search.next()).hasValue(1);
        search.addResult(1, true);
        assertThat(search.next()).hasValue(2);
    }

    private static double highestPassed(double limit) {
        RateSearch search = new RateSearch();
        double highest = 0;
        for (OptionalDouble next = search.next(); next.isPresent(); next = search.next()) {
            boolean passes = next.getAsDouble() <= limit;
            if (passes) highest = Math.max(highest, next.getAsDouble());
            search.addResult(next.getAsDouble(), passes);
        }
        return highest;
    }
}
