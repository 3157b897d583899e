package dataswitch.actors.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.IpAddress;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DestinationSetTest {
    private static final int LIMIT = DestinationSet.MAX_SLOTS / 2;

    private final DestinationSet set = new DestinationSet();

    @Test
    void itKnowsEveryDestinationUpToItsLimitAndThenStartsAgain() {
        assertThat(newAmong(LIMIT)).isEqualTo(LIMIT);
        assertThat(newAmong(LIMIT)).isZero();

        assertThat(set.add(DestinationSet.keyOf(2, IpAddress.v4(0))))
                .as("the same host on another gateway")
                .isTrue();

        assertThat(newAmong(LIMIT)).isEqualTo(LIMIT);
    }

    private long newAmong(int count) {
        return IntStream.range(0, count)
                .filter(host -> set.add(DestinationSet.keyOf(1, IpAddress.v4(host))))
                .count();
    }
}
