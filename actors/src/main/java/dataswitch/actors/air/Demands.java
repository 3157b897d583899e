package dataswitch.actors.air;

import dataswitch.actors.location.Fleets;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Tracks;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the configuration and the MLP subscriptions ask of each radio, by cell. */
final class Demands {
    private final CellMap cells;

    private final Fleets fleets;
    private final Map<Address, Map<String, Integer>> shortestByApplication = new HashMap<>();

    private Demands(CellMap cells) {
        this.cells = cells;
        this.fleets = new Fleets(cells.settings());
    }

    /** {@code steered} are the radios that have had orders, and must be stopped once nobody wants their reports. */
    static Map<String, Map<Address, Demand>> byCell(
            CellMap cells, Tracks tracks, Stream<Interest> subscribed, Set<Address> steered) {
        Demands demands = new Demands(cells);
        steered.forEach(radio -> demands.shortestByApplication.put(radio, new TreeMap<>()));
        cells.settings()
                .locations()
                .fleets()
                .forEach((name, fleet) -> fleet.tracking().forEach(tracking -> {
                    Stream<Subscriber> heard = tracks.radios().filter(tracking.matching()::contains);
                    Stream.concat(tracking.listed().stream(), heard)
                            .forEach(radio -> demands.add(
                                    new Interest(name, new RadioId(name, radio.toString()), tracking.interval())));
                }));
        subscribed.forEach(demands::add);
        return demands.grouped();
    }

    private void add(Interest interest) {
        fleets.steerable(interest.radio())
                .ifPresent(radio -> shortestByApplication
                        .computeIfAbsent(radio, key -> new TreeMap<>())
                        .merge(
                                interest.application(),
                                (int) Math.max(1, interest.interval().toSeconds()),
                                Math::min));
    }

    private Map<String, Map<Address, Demand>> grouped() {

        Map<String, Map<Address, Demand>> byCell = new HashMap<>();
        shortestByApplication.forEach((radio, intervals) -> cells.of(radio).ifPresent(cell -> {
            List<Demand.Wish> wishes = intervals.entrySet().stream()
                    .map(it -> new Demand.Wish(
                            it.getKey(),
                            fleets.of(it.getKey()).map(FleetSettings::air).orElse(AirShare.DEFAULT),
                            it.getValue()))
                    .toList();
            byCell.computeIfAbsent(cell.name(), key -> new HashMap<>())
                    .put(radio, new Demand(wishes, fleets.isFast(radio)));
        }));
        return byCell;
    }
}
