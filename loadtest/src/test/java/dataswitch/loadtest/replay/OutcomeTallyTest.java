package dataswitch.loadtest.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.load.FlowFigures;
import dataswitch.loadtest.load.Outcomes;
import dataswitch.loadtest.load.ReplayThresholds;
import dataswitch.loadtest.load.Thresholds;
import dataswitch.loadtest.load.TrialResult;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutcomeTallyTest {
    private static final ReplayThresholds NO_DROPS =
            new ReplayThresholds(Optional.of(Thresholds.Allowance.parse("0")), Optional.empty(), Optional.empty());

    private final OutcomeTally tally = played(2);

    @Test
    void copiesAreCountedAndTheirTelegramIsFoundOnce() {
        add("a", "sent");
        add("a", "waiting");
        tally.setReceived(Service.SDS, 1);

        assertThat(tally.outcomes().neverArrived()).isOne();
        assertThat(result().total())
                .extracting(FlowFigures::sent, FlowFigures::delivered, FlowFigures::lost)
                .containsExactly(2L, 1L, 2L);
    }

    @Test
    void aGapInTheJournalIsNeitherLossNorSuccess() {
        add("a", "unknown");
        tally.setReceived(Service.SDS, 2);

        assertThat(tally.outcomes())
                .extracting(Outcomes::unfollowed, Outcomes::neverArrived)
                .containsExactly(2L, 0L);
        assertThat(missed()).containsExactly("followed");
    }

    @Test
    void otherTrafficFromAPlayedAddressMakesTheResultUncertain() {
        add("a", "sent");
        add("b", "sent");
        assertThat(missed()).isEmpty();

        add("c", "dropped");

        assertThat(result().total().delivered()).isEqualTo(2);
        assertThat(missed()).containsExactly("followed");
    }

    private static OutcomeTally played(int count) {
        PlayedTelegrams played = new PlayedTelegrams();
        for (int i = 0; i < count; i++) played.add(Service.SDS, TetraAddress.of(7034), 0);
        return new OutcomeTally(played, Instant.EPOCH);
    }

    private void add(String id, String state) {
        tally.add(new OutcomeTally.Copy(id, Service.SDS, "7034", true, state, null, Instant.EPOCH, null));
    }

    private TrialResult result() {
        return tally.result(Duration.ofSeconds(1), List.of());
    }

    private Stream<String> missed() {
        return NO_DROPS.check(result(), tally.outcomes()).stream()
                .filter(check -> !check.met())
                .map(Thresholds.Check::threshold);
    }
}
