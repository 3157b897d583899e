package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Counted;
import dataswitch.actors.location.LocationFixture;
import dataswitch.protocol.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The queues behind location reports, with nobody to empty them. */
class LocationLimitsTest {
    private LocationFixture node;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        node = new LocationFixture(folder);
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private static Xml entering() {
        return XmlCodec.read(Bytes.utf8("""
                <tlrr><msids><msid>7001</msid></msids><tlrr_event><change_area type="MS_ENTERING">
                  <target_area><shape><CircularArea>
                    <coord><X>1 00 00N</X><Y>1 00 00E</Y></coord><radius>1000</radius>
                  </CircularArea></shape></target_area>
                  <no_of_reports>30000</no_of_reports>
                </change_area></tlrr_event></tlrr>"""));
    }

    @Test
    void aPollIsAwaitedFor45SecondsAtMost() {
        Xml request = XmlCodec.read(
                Bytes.utf8("<slir><msids><msid>1</msid></msids><eqop><resp_timer>46</resp_timer></eqop></slir>"));

        assertThat(ImmediateRequest.of(request).timeout()).hasSeconds(45);
    }

    @Test
    void only20000EventsWaitInASubscription() {
        VisibleRadios visibleRadios = VisibleRadios.of("fleet", node.locations);
        RunningSubscription running = new RunningSubscription(
                Subscription.of("1", "a", "fleet", entering(), 0), Progress.NONE, visibleRadios, 0);
        for (int i = 0; i < 20_001; i++) {
            running.onPosition(node.position(7001, 2), visibleRadios, node.nowMs.get());
            running.onPosition(node.position(7001, 1), visibleRadios, node.nowMs.get());
        }

        assertThat(running.due(() -> visibleRadios, node.nowMs.get()).size()).isEqualTo(20_000);
    }

    @Test
    void only65536PositionsWaitToBeChecked() throws Exception {
        Subscriptions subscriptions = new Subscriptions(node.store, id -> {});
        subscriptions
                .add(Subscription.of("1", "a", "fleet", entering(), 0), entering(), 0)
                .get();
        SubscriptionRunner runner = new SubscriptionRunner(
                node.locations,
                subscriptions,
                new ReportHttpClient(node.registry, node.failures::add),
                track -> Optional.empty(),
                () -> {});
        runner.runDue(node.nowMs.get());
        for (int i = 0; i <= 65_536; i++) runner.onPosition(node.position(7001, 1));

        assertThat(Counted.of(node.registry, "dataswitch_mlp_pushes", "overflow"))
                .isOne();
    }

    @Test
    void only200000ReportsWaitForTheHistory() {
        for (int i = 0; i <= 200_000; i++) node.locations.report(node.position(7001, 1));

        assertThat(Counted.of(node.registry, "dataswitch_location_history", "queue-full"))
                .isOne();
    }

    @Test
    void aUnitIsForgottenAfter30SilentDays() throws Exception {
        node.locations.report(node.position(7001, 1));
        node.nowMs.addAndGet(Duration.ofDays(30).toMillis());
        node.locations.tick().toCompletableFuture().get();
        assertThat(node.locations.tracks().of(application -> true)).hasSize(1);

        node.nowMs.addAndGet(Duration.ofHours(1).toMillis());
        node.locations.tick().toCompletableFuture().get();
        assertThat(node.locations.tracks().of(application -> true)).isEmpty();
    }
}
