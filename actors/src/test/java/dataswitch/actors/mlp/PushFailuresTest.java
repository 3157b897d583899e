package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PushFailuresTest {
    private final PushFailures failures = new PushFailures();

    @ParameterizedTest
    @CsvSource({"10, 3, true", "9, 4, false", "25, 1, false", "26, 1, true"})
    void takesTenFailuresOverMoreThanADay(int pushes, int hoursApart, boolean abandoned) {
        for (int i = 0; i < pushes; i++) failures.onPushEnded("a", false, HOURS.toMillis(i * hoursApart));
        assertThat(failures.isAbandoned("a")).isEqualTo(abandoned);
        assertThat(failures.isAbandoned("another")).isFalse();
    }

    @Test
    void oneDeliveryResetsTheCount() {
        for (int hour = 0; hour < 40; hour++) failures.onPushEnded("a", hour == 20, HOURS.toMillis(hour));
        assertThat(failures.isAbandoned("a")).isFalse();
    }
}
