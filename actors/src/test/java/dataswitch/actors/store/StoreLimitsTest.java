package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
    void only100000TelegramsWaitForACommit() {
        PrometheusRegistry registry = new PrometheusRegistry();
        TelegramTracking tracking = Fixtures.tracking(registry);
        PendingWrites pendingWrites =
                new PendingWrites(tracking.events(), tracking.ledger(), new MemoryBudget(1 << 30).newShare());
        Address address = new Address(IpAddress.v4(1), 1);
        Telegram telegram = Fixtures.telegram(address, Bytes.EMPTY, 1);
        for (int i = 0; i < 100_000; i++) pendingWrites.add(telegram);

        assertThat(pendingWrites.add(telegram)).isCompletedWithValue(false);
        assertThat(Counted.of(registry, "dataswitch_telegrams_dropped", "queue-full"))
                .isOne();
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
