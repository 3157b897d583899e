package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dataswitch.actors.Counted;
import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.StoreSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreLimitsTest {
    @Test
    void whileTheStoreFailsOneGatewayHoldsAtMostFourFifthsOfTheMemory() {
        PrometheusRegistry registry = new PrometheusRegistry();
        TelegramTracking tracking = Fixtures.tracking(registry);
        MemoryBudget budget = new MemoryBudget(1 << 20);
        PendingWrites pendingWrites = new PendingWrites(tracking.events(), tracking.ledger(), budget);
        Telegram telegram = Fixtures.telegram(new Address(IpAddress.v4(1), 1), Bytes.EMPTY, 1);
        pendingWrites.onStoreFailed(0);

        while (!pendingWrites.add(telegram, false).toCompletableFuture().isDone()) {
            assertThat(budget.queuedBytes()).isLessThan(budget.queueLimitBytes());
        }

        assertThat(budget.queuedBytes()).isCloseTo(budget.queueLimitBytes() * 4 / 5, within(1000L));
        assertThat(Counted.of(registry, "dataswitch_telegrams_dropped", "store-failed"))
                .isOne();
        assertThat(pendingWrites.add(Fixtures.telegram(new Address(IpAddress.v4(1), 2), Bytes.EMPTY, 1), false))
                .isNotDone();
    }

    @Test
    void only256TasksWaitForTheLocationStoreAndForAMinuteAtMost(@TempDir Path folder) throws Exception {
        AtomicLong nowNs = new AtomicLong();
        Database store = Database.ofLocations(
                new StoreSettings(Optional.empty(), Optional.empty(), Optional.empty(), folder, 1),
                bug -> {},
                nowNs::get);
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        CompletableFuture<Boolean> slow = store.read(connection -> begun.complete(true) && ended.join());
        begun.get(30, SECONDS);
        CompletableFuture<Boolean> early = store.read(connection -> true);
        nowNs.incrementAndGet();
        List<CompletableFuture<Boolean>> later =
                Stream.generate(() -> store.read(connection -> true)).limit(255).toList();

        assertThatThrownBy(store.read(connection -> true)::join).hasCauseInstanceOf(RejectedExecutionException.class);
        nowNs.addAndGet(SECONDS.toNanos(60));
        ended.complete(true);
        assertThat(slow.get()).isTrue();
        assertThatThrownBy(early::join).hasCauseInstanceOf(TimeoutException.class);
        assertThat(later).allMatch(CompletableFuture::join);
        store.close().toCompletableFuture().get();
    }
}
