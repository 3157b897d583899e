package dataswitch.actors.air;

import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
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

/** Collects what the configuration and the MLP subscriptions request of each radio, and groups it by cell. */
final class DemandCollector {
    private final CellMap cells;

    private final RadioOwnership ownership;
    private final Map<Address, Map<String, Integer>> shortestByApplication = new HashMap<>();

    private DemandCollector(CellMap cells) {
        this.cells = cells;
        this.ownership = new RadioOwnership(cells.settings());
    }

    /** {@code commanded} are the radios that have a grant. They must be stopped when nobody wants their reports. */
    static Map<String, Map<Address, RadioDemand>> byCell(
            CellMap cells, Tracks tracks, Stream<PositionRequest> subscriptionRequests, Set<Address> commanded) {
        DemandCollector collector = new DemandCollector(cells);
        commanded.forEach(radio -> collector.shortestByApplication.put(radio, new TreeMap<>()));
        cells.settings()
                .locations()
                .fleets()
                .forEach((name, fleet) -> fleet.tracking().forEach(tracking -> {
                    Stream<Subscriber> reporting = tracks.radios().filter(tracking.matching()::contains);
                    Stream.concat(tracking.listed().stream(), reporting)
                            .forEach(radio -> collector.add(new PositionRequest(
                                    name, new RadioId(name, radio.toString()), tracking.interval())));
                }));
        subscriptionRequests.forEach(collector::add);
        return collector.grouped();
    }

    private void add(PositionRequest positionRequest) {
        ownership
                .steerable(positionRequest.radio())
                .ifPresent(radio -> shortestByApplication
                        .computeIfAbsent(radio, key -> new TreeMap<>())
                        .merge(
                                positionRequest.application(),
                                (int) Math.max(1, positionRequest.interval().toSeconds()),
                                Math::min));
    }

    private Map<String, Map<Address, RadioDemand>> grouped() {

        Map<String, Map<Address, RadioDemand>> byCell = new HashMap<>();
        shortestByApplication.forEach((radio, intervals) -> cells.cellOf(radio).ifPresent(cell -> {
            List<RadioDemand.IntervalRequest> requests = intervals.entrySet().stream()
                    .map(it -> new RadioDemand.IntervalRequest(
                            it.getKey(),
                            ownership.of(it.getKey()).map(FleetSettings::air).orElse(AirShare.DEFAULT),
                            it.getValue()))
                    .toList();
            byCell.computeIfAbsent(cell.name(), key -> new HashMap<>())
                    .put(radio, new RadioDemand(requests, ownership.isFast(radio)));
        }));
        return byCell;
    }
}
