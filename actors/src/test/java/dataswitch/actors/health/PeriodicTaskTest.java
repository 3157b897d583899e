package dataswitch.actors.health;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PeriodicTaskTest {
    @Test
    void theTaskRunsAgainAfterAnError() {
        AtomicInteger rounds = new AtomicInteger();
        AtomicInteger failures = new AtomicInteger();
        PeriodicTask task = new PeriodicTask("test", Duration.ofSeconds(1), cause -> failures.incrementAndGet(), () -> {
            rounds.incrementAndGet();
            throw new StackOverflowError();
        });
        try (task) {
            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> assertThat(rounds).hasValueGreaterThan(1));
            assertThat(failures).hasPositiveValue();
        }
    }
}
