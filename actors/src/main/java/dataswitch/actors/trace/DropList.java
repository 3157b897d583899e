package dataswitch.actors.trace;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramListener;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** The latest drops of each gateway and link, which an operator can list without having had a trace open. */
public final class DropList implements TelegramListener {
    /**
     * All gateways and links share this many runs equally, so that one application's drops never push out another's.
     */
    private static final int MAX_RUNS = 4096;

    private static final int MIN_RUNS_PER_PLACE = 8;

    private final Map<Place, RecentDrops> byPlace = new ConcurrentHashMap<>();
    private final IntSupplier runsPerPlace;
    private final InstantSource clock;

    public DropList(IntSupplier placeCount, InstantSource clock) {
        this.runsPerPlace = () -> Math.max(MIN_RUNS_PER_PLACE, MAX_RUNS / Math.max(1, placeCount.getAsInt()));
        this.clock = clock;
    }

    @Override
    public void onDropped(Dropped dropped) {
        byPlace.computeIfAbsent(dropped.place(), first -> new RecentDrops(runsPerPlace))
                .add(dropped.reason(), TraceStep.of(clock.instant(), dropped));
    }

    public Stream<RecentDrops.Entry> all() {
        return byPlace.values().stream().flatMap(drops -> drops.all().stream());
    }
}
