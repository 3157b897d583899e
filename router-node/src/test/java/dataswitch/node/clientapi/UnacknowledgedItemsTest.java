package dataswitch.node.clientapi;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.streams.app.ClientExchange;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UnacknowledgedItemsTest {
    private final UnacknowledgedItems items = new UnacknowledgedItems(0);

    @BeforeEach
    void writeAWindow() {
        for (int i = 0; i < ClientExchange.WINDOW; i++) items.onWritten("item" + i, 0L);
    }

    @Test
    void aStreamThatAcknowledgesSteadilyIsNotSentItsWindowAgainUntilItStops() {
        for (int second = 0; second <= 100; second++) {
            assertThat(items.areDue(SECONDS.toNanos(second)))
                    .as("at %s s", second)
                    .isFalse();
            items.onAcknowledged(List.of("item" + second), SECONDS.toNanos(second));
        }

        assertThat(items.areDue(SECONDS.toNanos(129))).isFalse();
        assertThat(items.areDue(SECONDS.toNanos(130))).isTrue();
    }

    @Test
    void anItemThatIsSkippedComesAgainThoughLaterItemsAreAcknowledged() {
        items.onAcknowledged(List.of("item1"), SECONDS.toNanos(29));

        assertThat(items.areDue(SECONDS.toNanos(30))).isTrue();
    }
}
