package dataswitch.actors.telegram;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.TelegramId;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TelegramIdsTest {
    private static final Instant START = Instant.parse("2027-01-01T00:00:00Z");

    private Instant timeOfDay = START;
    private final WallClock clock = new WallClock(() -> 0, () -> timeOfDay);
    private final TelegramIds ids = new TelegramIds(clock);

    @Test
    void theIdsOfOneBatchSortInTheOrderOfArrival() {
        TelegramIds.Sequence sequence = ids.newSequence();

        assertThat(Stream.generate(() -> sequence.next(7).toString())
                        .limit(1000)
                        .toList())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void theIdsOfDifferentGatewaysSortByArrival() {
        List<TelegramId> issued = LongStream.range(0, 100)
                .mapToObj(arrivedNs -> arrivedNs % 2 == 0 ? ids.newSequence().next(arrivedNs) : ids.next(arrivedNs))
                .toList();

        assertThat(issued).isSorted();
    }

    @Test
    void nodesAndRestartsWithTheSameTimeIssueDifferentIds() {
        List<TelegramId> issued = Stream.generate(() -> new TelegramIds(clock))
                .limit(1000)
                .flatMap(node -> Stream.of(node.newSequence().next(0), node.next(), node.next()))
                .toList();

        assertThat(Set.copyOf(issued)).hasSize(3000);
    }

    @Test
    void aSequenceKeepsGrowingWhenTheClockIsSetBack() {
        TelegramIds.Sequence sequence = ids.newSequence();
        TelegramId before = sequence.next(0);

        timeOfDay = START.minusSeconds(3600);
        clock.synchronize();

        assertThat(clock.toEpochMs(0)).isEqualTo(timeOfDay.toEpochMilli());
        assertThat(sequence.next(1)).isGreaterThan(before);
    }
}
