package dataswitch.actors;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.actors.telegram.WallClock;
import dataswitch.actors.trace.DropList;
import dataswitch.actors.trace.TraceListener;
import dataswitch.actors.trace.Tracer;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.InstantSource;
import java.util.List;
import java.util.function.LongSupplier;

/** A node's ids, its outlet for telegram events, and everything that listens to the outlet. */
public record TelegramTracking(
        WallClock clock, TelegramIds ids, TelegramEvents events, Ledger ledger, Tracer tracer, DropList drops) {

    /** A new listener is added to the list here. */
    public static TelegramTracking create(
            PrometheusRegistry registry, LongSupplier clockNs, InstantSource timeOfDay, FailureListener failures) {
        WallClock clock = new WallClock(clockNs, timeOfDay);
        TelegramIds ids = new TelegramIds(clock);
        Ledger ledger = new Ledger(registry);
        Tracer tracer = new Tracer();
        DropList drops = new DropList(ledger::placeCount, timeOfDay);
        List<TelegramListener> listeners = List.of(drops, new TraceListener(tracer, timeOfDay));
        return new TelegramTracking(
                clock, ids, new TelegramEvents(ledger, listeners, ids, failures), ledger, tracer, drops);
    }
}
