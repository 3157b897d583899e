package dataswitch.actors.events;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.ledger.Ledger;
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
        Ledger ledger = new Ledger(new PrometheusRegistry());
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
