package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryLeaseTest {
    private long nowNs = SECONDS.toNanos(100);
    private final DeliveryLease lease = new DeliveryLease(() -> nowNs);

    @ParameterizedTest
    @CsvSource({
        "1, true",
        "7, false",
        "1 60, true",
        "7 60, false",
        "1 60 60, false",
        "1 4 60, true",
        "1 2 60 60, true",
        "1 60 60 60, false"
    })
    void theLeaseNeedsAMajorityThatHasAnsweredRecently(String secondsAgo, boolean held) {
        lease.renew(Stream.of(secondsAgo.split(" "))
                .map(seconds -> nowNs - SECONDS.toNanos(Long.parseLong(seconds)))
                .toList());
        assertThat(lease.getAsBoolean()).isEqualTo(held);
    }

    @Test
    void theLeaseEndsWithTheQuorumEvenIfTheNodeIsAlone() {
        lease.renew(List.of());
        lease.limitTo(OptionalLong.of(nowNs + 1));
        assertThat(lease.getAsBoolean()).isTrue();
        nowNs++;
        assertThat(lease.getAsBoolean()).isFalse();
    }

    @Test
    void aLapseBetweenTwoRenewalsIsReportedOnceWhenItIsOver() {
        lease.renew(List.of());
        lease.limitTo(OptionalLong.of(nowNs));
        assertThat(lease.getAsBoolean()).isFalse();
        assertThat(lease.hasReturned()).isFalse();

        lease.limitTo(OptionalLong.empty());
        lease.renew(List.of());

        assertThat(lease.hasReturned()).isTrue();
        assertThat(lease.hasReturned()).isFalse();
    }

    @Test
    void theLeaseExpiresUnlessTheNodeIsAlone() {
        lease.renew(List.of(nowNs, nowNs));
        nowNs += DeliveryLease.TERM_NS;
        assertThat(lease.getAsBoolean()).isFalse();
        lease.renew(List.of());
        nowNs += HOURS.toNanos(1);
        assertThat(lease.getAsBoolean()).isTrue();
    }
}
