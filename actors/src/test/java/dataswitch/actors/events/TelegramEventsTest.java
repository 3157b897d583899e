package dataswitch.actors.events;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.ReceiptTimes;
import dataswitch.actors.telegram.WallClock;
import dataswitch.actors.trace.DropList;
import dataswitch.protocol.DropReason;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TelegramEventsTest {
    @Test
    void aListenerThatThrowsCostsTheLedgerAndTheOtherListenersNothing() {
        PrometheusRegistry registry = new PrometheusRegistry();
        WallClock clock = new WallClock(System::nanoTime, InstantSource.system());
        Ledger ledger = new Ledger(registry, new ReceiptTimes(registry, new KnownGateways(), clock));
        DropList drops = new DropList(() -> 1, new KnownGateways(), InstantSource.system());
        TelegramListener broken = new TelegramListener() {
            @Override
            public void onDropped(Dropped dropped) {
                throw new IllegalStateException("injected");
            }
        };
        List<Throwable> failures = new ArrayList<>();
        TelegramEvents events = new TelegramEvents(
                ledger, List.of(broken, drops), Fixtures.tracking().ids(), failures::add);

        events.onLostOnArrival(Place.gateway(1), DropReason.MALFORMED, null);

        assertThat(failures).hasSize(1);
        assertThat(ledger.totals().dropped()).isOne();
        assertThat(drops.all()).hasSize(1);
    }
}
