package dataswitch.actors.air;

import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Tracks;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Collects what the configuration and the MLP subscriptions request of each radio, and groups it by cell. */
final class DemandCollector {
    private final CellMap cells;
    private final RadioOwnership ownership;
    private final Map<Address, Map<String, RadioDemand.Request>> byRadio = new HashMap<>();
    private final Map<Address, Set<Address>> groupMembers = new HashMap<>();

    private DemandCollector(CellMap cells) {
        this.cells = cells;
        this.ownership = new RadioOwnership(cells.settings());
    }

    /** {@code commanded} are the radios that have a grant. They must be stopped when nobody wants their reports. */
    static Map<String, Map<Address, RadioDemand>> byCell(
            CellMap cells, Tracks tracks, Stream<PositionRequest> subscriptionRequests, Set<Address> commanded) {
        DemandCollector collector = new DemandCollector(cells);
        commanded.forEach(radio -> collector.byRadio.put(radio, new TreeMap<>()));
        cells.settings()
                .locations()
                .fleets()
                .forEach((name, fleet) -> fleet.tracking().forEach(it -> collector.add(name, it, tracks)));
        subscriptionRequests.forEach(collector::add);
        return collector.grouped();
    }

    private void add(String application, FleetSettings.Tracking tracking, Tracks tracks) {
        Stream<Subscriber> reporting = tracks.radios().filter(tracking.matching()::contains);
        Stream.concat(tracking.listed().stream(), reporting).forEach(radio -> {
            RadioId id = new RadioId(application, radio.toString());
            add(new PositionRequest(application, id, tracking.interval(), tracking.accuracyM()))
                    .ifPresent(address -> tracking.group()
                            .ifPresent(group -> groupMembers
                                    .computeIfAbsent(group, key -> new HashSet<>())
                                    .add(address)));
        });
    }

    private Optional<Address> add(PositionRequest wanted) {
        String application = wanted.application();
        RadioDemand.Request request = new RadioDemand.Request(
                application,
                ownership.of(application).map(FleetSettings::air).orElse(AirShare.DEFAULT),
                wanted.interval().isZero()
                        ? 0
                        : (int) Math.max(1, wanted.interval().toSeconds()),
                wanted.accuracyM());
        Optional<Address> radio = ownership.steerable(wanted.radio());
        radio.ifPresent(it -> byRadio.computeIfAbsent(it, key -> new TreeMap<>())
                .merge(application, request, RadioDemand.Request::and));
        return radio;
    }

    private Map<String, Map<Address, RadioDemand>> grouped() {
        Map<Address, Address> groups = new HashMap<>();
        // An order to a group would also change radios that another cell's scheduler steers.
        groupMembers.forEach((group, members) -> {
            if (members.stream()
                            .map(radio -> cells.cellOf(radio).map(CellSettings::name))
                            .distinct()
                            .count()
                    == 1) {
                members.forEach(radio -> groups.put(radio, group));
            }
        });
        Map<String, Map<Address, RadioDemand>> byCell = new HashMap<>();
        byRadio.forEach((radio, requests) -> cells.cellOf(radio)
                .ifPresent(cell -> byCell.computeIfAbsent(cell.name(), key -> new HashMap<>())
                        .put(
                                radio,
                                new RadioDemand(
                                        List.copyOf(requests.values()),
                                        ownership.isFast(radio),
                                        Optional.ofNullable(groups.get(radio))))));
        return byCell;
    }
}
