package dataswitch.actors;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.ReceiptTimes;
import dataswitch.actors.ledger.RepairCounter;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.actors.telegram.WallClock;
import dataswitch.actors.trace.DropList;
import dataswitch.actors.trace.TraceListener;
import dataswitch.actors.trace.Tracer;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/** A node's ids, its outlet for telegram events, and everything that listens to the outlet. */
public record TelegramTracking(
        WallClock clock, TelegramIds ids, TelegramEvents events, Ledger ledger, Tracer tracer, DropList drops) {

    /** {@code others} are the listeners that have threads of their own: the journal, usage and receipts. */
    public static TelegramTracking create(
            PrometheusRegistry registry,
            WallClock clock,
            KnownGateways gateways,
            List<TelegramListener> others,
            FailureListener failures) {
        InstantSource timeOfDay = clock.timeOfDay();
        TelegramIds ids = new TelegramIds(clock);
        Ledger ledger = new Ledger(registry, new ReceiptTimes(registry, gateways, clock));
        Tracer tracer = new Tracer();
        DropList drops = new DropList(ledger::placeCount, gateways, timeOfDay);
        List<TelegramListener> listeners = new ArrayList<>(others);
        listeners.addAll(
                List.of(drops, new TraceListener(tracer, timeOfDay), new RepairCounter(registry, clock::nowNs)));
        return new TelegramTracking(
                clock, ids, new TelegramEvents(ledger, listeners, ids, failures), ledger, tracer, drops);
    }
}
