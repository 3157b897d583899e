package dataswitch.actors.trace;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramListener;
import dataswitch.protocol.TelegramId;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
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
    private final KnownGateways gateways;
    private final InstantSource clock;

    public DropList(IntSupplier placeCount, KnownGateways gateways, InstantSource clock) {
        this.gateways = gateways;
        this.runsPerPlace = () -> Math.max(MIN_RUNS_PER_PLACE, MAX_RUNS / Math.max(1, placeCount.getAsInt()));
        this.clock = clock;
    }

    @Override
    public void onDropped(Dropped dropped) {
        TelegramId id = requireNonNull(dropped.telegram().copyId()).telegram();
        RecentDrops.Owners owners = new RecentDrops.Owners(
                gateways.applicationOf(dropped.telegram().fromGateway(), id),
                gateways.applicationOf(dropped.place().gatewayId(), id));
        byPlace.computeIfAbsent(dropped.place(), first -> new RecentDrops(runsPerPlace))
                .add(dropped.reason(), TraceStep.of(clock.instant(), dropped), owners);
    }

    public void removeIf(Predicate<TraceStep> chosen) {
        byPlace.values().forEach(drops -> drops.removeIf(chosen));
    }

    public Stream<RecentDrops.Entry> all() {
        return byPlace.values().stream().flatMap(drops -> drops.all().stream());
    }
}
