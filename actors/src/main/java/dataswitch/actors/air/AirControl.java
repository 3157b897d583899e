package dataswitch.actors.air;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.ServingCells;
import dataswitch.actors.location.Track;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.air.ControlChannel;
import dataswitch.protocol.lip.TriggerAnswer;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Connects this node to the cells' schedulers. Every node knows all demand, location reports and grants. A cell's
 * {@link CellSchedulerActor} can therefore run on any node, and continue where the previous actor stopped.
 */
public final class AirControl {

    /** An older report comes from a snapshot or from the store, and says nothing about the current load. */
    private static final long RECENT_MS = SECONDS.toMillis(30);

    private static final int MAX_EARLY_POLLS = 10_000;

    /** A cell, and the load that its scheduler last published. */
    public record CellState(CellSettings cell, LocationEvent.CellLoad load, LocationEvent.ChannelState channel) {}

    record DemandSnapshot(long version, Map<String, Map<Address, RadioDemand>> byCell) {}

    /** A poll that arrived while its cell had no actor on this node. */
    private record EarlyPoll(String cell, LocationEvent.Poll poll) {}

    private final LocationService locations;
    private final List<EarlyPoll> earlyPolls = new ArrayList<>();
    private final Supplier<Stream<PositionRequest>> subscriptionRequests;
    private final Consumer<RadioCommand> commands;
    private final AirMetrics metrics;
    private final Map<String, CellInbox> inboxes = new ConcurrentHashMap<>();
    private final Map<Address, GrantedInterval> grants = new ConcurrentHashMap<>();
    private final Map<String, LocationEvent.CellLoad> loads = new ConcurrentHashMap<>();
    private final Map<String, LocationEvent.ChannelState> channels = new ConcurrentHashMap<>();
    private final Map<String, Map<String, LocationEvent.Quality>> qualityByCell = new ConcurrentHashMap<>();
    private final Map<String, Double> unpublishedUplink = new ConcurrentHashMap<>();
    private final Set<Subscriber> knownRadios = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean demandChanged = new AtomicBoolean();
    private volatile CellMap cells;
    private volatile DemandSnapshot demand = new DemandSnapshot(0, Map.of());

    public AirControl(
            LocationService locations,
            Supplier<Stream<PositionRequest>> subscriptionRequests,
            Consumer<RadioCommand> commands,
            PrometheusRegistry registry) {
        this.locations = locations;
        this.subscriptionRequests = subscriptionRequests;
        this.commands = commands;
        this.cells = new CellMap(locations.ownership().settings(), locations.tracks(), locations.servingCells());
        this.metrics = new AirMetrics(
                registry, () -> states().stream().filter(state -> inboxes.containsKey(state.cell.name())));
    }

    public void configure(SwitchSettings settings) {
        CellMap fresh = new CellMap(settings, locations.tracks(), locations.servingCells());
        cells = fresh;
        grants.keySet().removeIf(radio -> fresh.cellOf(radio).isEmpty());
        Stream.of(loads, channels, qualityByCell)
                .forEach(byCell -> byCell.keySet().retainAll(fresh.scheduled().keySet()));
        knownRadios.clear();
        demandChanged();
    }

    public void demandChanged() {
        demandChanged.set(true);
    }

    /** Receives the events of every node, on any thread. */
    public void onLocationEvent(LocationEvent event) {
        if (event instanceof PositionRecord positionRecord) {
            if (positionRecord.isOfRadio()) onPosition(positionRecord);
        } else if (event instanceof GrantedInterval grant) {
            if (!grant.isOver()) grants.put(grant.radio(), grant);
            if (grant.isOver() && grants.remove(grant.radio()) != null) demandChanged();
        } else if (event instanceof LocationEvent.CellLoad load) {
            loads.put(load.cell(), load);
        } else if (event instanceof LocationEvent.ChannelState channel) {
            channels.put(channel.cell(), channel);
        } else if (event instanceof LocationEvent.Quality quality) {
            qualityByCell
                    .computeIfAbsent(quality.cell(), key -> new ConcurrentHashMap<>())
                    .put(quality.application(), quality);
        } else if (event instanceof LocationEvent.Answer answer) {
            cells.cellOf(answer.radio()).ifPresent(cell -> offer(cell.name(), event));
        } else if (event instanceof LocationEvent.Uplink uplink) {
            offer(uplink.cell(), event);
        } else if (event instanceof LocationEvent.Poll poll) {
            cells.cellOf(poll.radio()).ifPresent(cell -> offerOrKeep(cell.name(), poll));
        }
    }

    private void onPosition(PositionRecord positionRecord) {
        Subscriber radio = positionRecord.source().subscriber();
        boolean moved = positionRecord.fix().isPresent() && cells.updateNearest(radio);
        if (knownRadios.add(radio) || moved) demandChanged();
        if (locations.nowMs() - positionRecord.receivedMs() > RECENT_MS) return;
        cells.cellOf(positionRecord.source()).ifPresent(cell -> offer(cell.name(), positionRecord));
    }

    /** Keeps a poll for a cell without a local actor, since the actor may start here while the client waits. */
    private void offerOrKeep(String cell, LocationEvent.Poll poll) {
        synchronized (earlyPolls) {
            if (inboxes.containsKey(cell)) {
                offer(cell, poll);
            } else if (earlyPolls.size() < MAX_EARLY_POLLS) {
                earlyPolls.add(new EarlyPoll(cell, poll));
            }
        }
    }

    private void offer(String cell, LocationEvent event) {
        CellInbox inbox = inboxes.get(cell);
        if (inbox != null) inbox.offer(event);
    }

    /**
     * Counts a message towards its cell's uplink load.
     *
     * @param radio the sender, or null for a link's own radio whose address is unknown
     */
    public void onUplinkMessage(String link, @Nullable Subscriber radio, SdsMessage message) {
        CellMap map = cells;
        if (map.scheduled().isEmpty()) return;
        map.cellOf(requireNonNullElse(radio, TetraAddress.BROADCAST), link)
                .ifPresent(cell -> unpublishedUplink.merge(cell.name(), costOf(message), Double::sum));
        if (radio != null && message instanceof SdsMessage.Data data) {
            TriggerAnswer.of(data.payload())
                    .ifPresent(answer -> map.steeredSender(radio, link, data.pi())
                            .ifPresent(sender ->
                                    publish(new LocationEvent.Answer(sender, answer == TriggerAnswer.ACCEPTED))));
        }
    }

    /**
     * Takes a link's word for the cell that serves a radio, and returns false if it cannot. A radio in an unknown cell
     * has left the cell that was told before.
     */
    public boolean onServingCell(Subscriber radio, Optional<String> cell) {
        ServingCells.Outcome outcome = locations.setServingCell(radio, cell);
        if (outcome == ServingCells.Outcome.UNKNOWN_CELL) locations.setServingCell(radio, Optional.empty());
        return outcome == ServingCells.Outcome.CHANGED || outcome == ServingCells.Outcome.UNCHANGED;
    }

    private static double costOf(SdsMessage message) {
        if (message.type() == SdsType.STATUS) return new ControlChannel(1).costInShortReports();
        // A short LIP report has 84 bits but arrives padded to 88. Its size would wrongly exceed two half slots.
        boolean shortReport = message instanceof SdsMessage.Data data
                && data.pi() == Pi.LIP
                && !data.payload().isEmpty()
                && data.payload().at(0) >> 6 == 0;
        if (shortReport || message instanceof SdsMessage.Malformed) return 1;
        return ControlChannel.forUserData(8 * SdsCodec.encode(message).size()).costInShortReports();
    }

    /** Call this about once a second, from one thread. It may scan all tracks, so not from a socket thread. */
    public void tick() {
        long nowMs = locations.nowMs();
        synchronized (earlyPolls) {
            earlyPolls.removeIf(it -> it.poll.untilMs() < nowMs);
        }
        for (String cell : List.copyOf(unpublishedUplink.keySet())) {
            publish(new LocationEvent.Uplink(cell, requireNonNullElse(unpublishedUplink.remove(cell), 0.0)));
        }
        if (locations.servingCells().takeChanged()) demandChanged();
        if (!cells.scheduled().isEmpty() && demandChanged.getAndSet(false)) {
            demand = new DemandSnapshot(
                    demand.version + 1,
                    DemandCollector.byCell(cells, locations.tracks(), subscriptionRequests.get(), grants.keySet()));
        }
    }

    public boolean canPoll(RadioId radio) {
        return locations
                .ownership()
                .steerable(radio)
                .flatMap(cells::cellOf)
                .filter(cell -> !cell.dryRun())
                .isPresent();
    }

    /** Makes the radio's cell ask the radio for a report, as soon as the budget allows. */
    public void poll(RadioId radio, String application, boolean emergency, long untilMs) {
        RadioOwnership ownership = locations.ownership();
        ownership
                .steerable(radio)
                .ifPresent(address -> publish(
                        new LocationEvent.Poll(address, application, emergency, ownership.isFast(address), untilMs)));
    }

    /** The names of the cells that need a {@link CellSchedulerActor}. */
    public Set<String> scheduledCells() {
        return cells().keySet();
    }

    /** Starts to collect a cell's events for its actor, which has started on this node. */
    CellInbox attachScheduler(String cell, Runnable wakeActor) {
        CellInbox inbox = new CellInbox(wakeActor, () -> metrics.count(cell, "news-missed"));
        synchronized (earlyPolls) {
            inboxes.put(cell, inbox);
            earlyPolls.stream().filter(early -> early.cell.equals(cell)).forEach(early -> inbox.offer(early.poll));
        }
        return inbox;
    }

    void detachScheduler(String cell, CellInbox inbox) {
        inboxes.remove(cell, inbox);
    }

    public List<CellState> states() {
        return cells().values().stream()
                .map(cell -> new CellState(
                        cell,
                        loads.getOrDefault(cell.name(), new LocationEvent.CellLoad(cell.name(), 0, 0, 0, 0)),
                        channels.getOrDefault(
                                cell.name(), new LocationEvent.ChannelState(cell.name(), 1, 0, cell.budget(), false))))
                .toList();
    }

    /** Empty until the cell's scheduler has published the application's quality. */
    public Optional<LocationEvent.Quality> qualityOf(String cell, String application) {
        return Optional.ofNullable(qualityByCell.getOrDefault(cell, Map.of()).get(application));
    }

    /** Empty if the unit has no fix of its own. */
    public Optional<Estimate> estimate(Track track) {
        return Estimate.of(track, grant(track.lastReport().source()), locations.nowMs());
    }

    /** Returns what the applications request of each radio in a cell. */
    public Map<Address, RadioDemand> demandsIn(String cell) {
        return demand.byCell.getOrDefault(cell, Map.of());
    }

    public Collection<GrantedInterval> grants() {
        return grants.values();
    }

    /**
     * Looks each grant up only when the iterator reaches it. A grant that was read earlier could arrive at a peer after
     * a newer grant for the same radio, and replace it.
     */
    public Iterator<GrantedInterval> grantIterator() {
        return grants.keySet().stream()
                .map(this::grant)
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow)
                .iterator();
    }

    public Optional<GrantedInterval> grant(Address radio) {
        return Optional.ofNullable(grants.get(radio));
    }

    public Optional<GrantedInterval> grantOf(RadioId radio) {
        return locations.ownership().steerable(radio).flatMap(this::grant);
    }

    /** Empty unless the radio is in a cell that the configuration names. */
    public Optional<CellSettings> configuredCellOf(Subscriber radio) {
        return cells.configuredFor(radio);
    }

    Map<String, CellSettings> cells() {
        return cells.scheduled();
    }

    Optional<CellSettings> forScheduler(String cell) {
        return cells.forScheduler(cell);
    }

    AirShare shareOf(String application) {
        return locations.ownership().of(application).map(FleetSettings::air).orElse(AirShare.DEFAULT);
    }

    DemandSnapshot demand() {
        return demand;
    }

    AirMetrics metrics() {
        return metrics;
    }

    void send(RadioCommand command) {
        commands.accept(command);
    }

    void publish(LocationEvent event) {
        locations.publish(event);
    }
}
