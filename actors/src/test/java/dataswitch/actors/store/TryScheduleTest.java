package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TryScheduleTest {
    private final TrySchedule schedule = new TrySchedule();

    private static Backlog backlog(int host, int gateway) {
        return new Backlog(new Address(IpAddress.v4(host), gateway), "shard", 0);
    }

    private List<Backlog> allDue(long nowNs) {
        return Stream.generate(() -> schedule.nextRound(nowNs))
                .takeWhile(round -> !round.isEmpty())
                .flatMap(List::stream)
                .toList();
    }

    @Test
    void anAbsentFleetIsRetried250TimesASecondAndDelaysNoOtherTry() {
        for (int host = 0; host < 100_000; host++) schedule.addRetry(backlog(host, 1), 0);
        Backlog newInSameGateway = backlog(-1, 1);
        Backlog retryInOtherGateway = backlog(1, 2);
        schedule.addAtOnce(newInSameGateway);
        schedule.addRetry(retryInOtherGateway, 1);

        assertThat(schedule.nextRound(1)).contains(newInSameGateway, retryInOtherGateway);
        allDue(1);
        assertThat(schedule.untilDueNs(1, Long.MAX_VALUE)).isPositive();
        assertThat(allDue(SECONDS.toNanos(1) + 1)).hasSize(250);
    }

    @Test
    void aFleetThatHasReturnedIsNotSlowedDown() {
        for (int host = 0; host < 10_000; host++) schedule.addRetry(backlog(host, 1), 0);

        int delivered = 0;
        for (List<Backlog> due = allDue(0); !due.isEmpty(); due = allDue(0)) {
            due.forEach(schedule::onDelivered);
            delivered += due.size();
        }

        assertThat(delivered).isEqualTo(10_000);
    }
}
