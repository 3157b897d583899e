package dataswitch.loadtest.replay;

import dataswitch.loadtest.load.FigureFormat;
import dataswitch.loadtest.load.FlowFigures;
import dataswitch.loadtest.load.Outcomes;
import dataswitch.loadtest.load.TrialResult;
import dataswitch.protocol.Service;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Picks a replay's telegrams out of the switch's journal, and counts what became of them. A recorded body cannot
 * carry a stamp, so a telegram is known by its service, sender and gateway. No sender is counted for more telegrams
 * than it has played.
 */
public final class OutcomeTally {
    private static final Set<String> LEFT = Set.of("sent", "received", "unconfirmed");
    private static final String UNKNOWN = "unknown";

    /**
     * A journal entry of a telegram that has arrived at the switch. The copies of one telegram must be added in a row.
     *
     * @param isAtTarget false if it came through a UDP or TCP gateway that is no target of the replay
     * @param left when it left the switch
     */
    public record Copy(
            String id,
            Service service,
            String sender,
            boolean isAtTarget,
            String state,
            Outcomes.@Nullable Drop drop,
            Instant arrived,
            @Nullable Instant left) {}

    /** The counts of one service. */
    private static final class Way {
        final Histogram latency = new Histogram(3);
        long played;
        long found;
        long journaled;
        long unjournaled;
        long delivered;
        long lost;

        long unfollowed() {
            return Math.min(played - found, unjournaled);
        }
    }

    private final PlayedTelegrams played;
    private final Map<PlayedTelegrams.Sender, Long> unfound;
    private final Map<Service, Way> ways = new EnumMap<>(Service.class);
    private final Map<String, Long> states = new TreeMap<>();
    private final Map<Outcomes.Drop, Long> drops = new HashMap<>();
    private final Map<Long, Histogram> bySecond = new HashMap<>();
    private final List<String> doubts = new ArrayList<>();
    private final Instant started;
    private String lastId = "";
    private boolean isLastOurs;
    private long others;
    private long surplus;

    /** {@code started} is when the first telegram was played, by the switch's clock. */
    public OutcomeTally(PlayedTelegrams played, Instant started) {
        this.played = played;
        this.started = started;
        this.unfound = played.bySender();
        unfound.forEach((sender, count) -> ways.computeIfAbsent(sender.service(), first -> new Way()).played += count);
    }

    public void add(Copy copy) {
        Way way = ways.get(copy.service);
        if (!copy.id.equals(lastId)) {
            lastId = copy.id;
            isLastOurs = way != null && copy.isAtTarget && claim(copy);
            if (way != null && copy.isAtTarget) way.journaled++;
            if (way != null && isLastOurs) way.found++;
            else others++;
        }
        if (way == null || !isLastOurs) return;
        states.merge(copy.state, 1L, Long::sum);
        if (copy.drop != null) drops.merge(copy.drop, 1L, Long::sum);
        if (LEFT.contains(copy.state)) way.delivered++;
        else if (!copy.state.equals(UNKNOWN)) {
            way.lost++;
        }
        if (LEFT.contains(copy.state) && copy.left != null) {
            long micros = Math.max(0, ChronoUnit.MICROS.between(copy.arrived, copy.left));
            way.latency.recordValue(micros);
            long second = Math.max(0, Duration.between(started, copy.left).toSeconds());
            bySecond.computeIfAbsent(second, first -> new Histogram(1)).recordValue(micros);
        }
    }

    private boolean claim(Copy copy) {
        PlayedTelegrams.Sender sender = new PlayedTelegrams.Sender(copy.service, copy.sender);
        if (!unfound.containsKey(sender)) sender = new PlayedTelegrams.Sender(copy.service, "");
        Long left = unfound.get(sender);
        if (left == null) return false;
        if (left == 0) surplus++;
        else unfound.put(sender, left - 1);
        return left > 0;
    }

    /** Call it after the entries, with the ledger's count of the arrivals at the service's targets. */
    public void setReceived(Service service, long received) {
        Way way = ways.get(service);
        if (way != null) way.unjournaled = Math.max(0, received - way.journaled);
    }

    public void addDoubt(String sentence) {
        if (!doubts.contains(sentence)) doubts.add(sentence);
    }

    /** How many telegrams or copies may still turn up or leave. */
    public long open() {
        return sum(ways.values(), way -> way.played - way.found) + states.getOrDefault("waiting", 0L);
    }

    public Outcomes outcomes() {
        long unjournaled = sum(ways.values(), Way::unfollowed);
        List<String> all = new ArrayList<>(doubts);
        if (unjournaled > 0) {
            all.add("The switch has counted " + FigureFormat.count(unjournaled) + " arrivals that its journal does not"
                    + " have. The journal is off for their gateway or their destination, or has lost them.");
        }
        if (states.containsKey(UNKNOWN)) all.add("The node that held " + states.get(UNKNOWN) + " copies has died.");
        if (surplus > 0) {
            all.add("From the replay's own senders, " + FigureFormat.count(surplus) + " more arrived than were played."
                    + " Something else sends from those addresses, so some of the figures may be of its telegrams.");
        }
        List<Outcomes.Drop> byCount = drops.entrySet().stream()
                .map(it -> new Outcomes.Drop(
                        it.getKey().reason(),
                        it.getValue(),
                        it.getKey().cause(),
                        it.getKey().cure()))
                .sorted(Comparator.comparingLong(Outcomes.Drop::count)
                        .reversed()
                        .thenComparing(Outcomes.Drop::reason))
                .toList();
        return new Outcomes(
                states,
                byCount,
                sum(ways.values(), way -> way.played - way.found) - unjournaled,
                unjournaled + states.getOrDefault(UNKNOWN, 0L),
                others,
                all);
    }

    /** Each service is a flow. */
    public TrialResult result(Duration playedFor, List<String> ownLimits) {
        double seconds = Math.max(1e-3, playedFor.toNanos() / 1e9);
        Map<String, FlowFigures> flows = new LinkedHashMap<>();
        ways.forEach((service, way) -> flows.put(service.toString(), figuresOf(List.of(way), seconds)));
        List<TrialResult.Percentile> percentiles = new ArrayList<>();
        latencyOf(ways.values())
                .percentiles(4)
                .forEach(step -> percentiles.add(new TrialResult.Percentile(
                        step.getPercentileLevelIteratedTo(), (double) step.getValueIteratedTo() / 1000)));
        return new TrialResult(
                seconds, figuresOf(ways.values(), seconds), flows, 0, 0, 0, ownLimits, null, percentiles, timeline());
    }

    private List<TrialResult.Second> timeline() {
        long last = Stream.concat(played.bySecond().keySet().stream(), bySecond.keySet().stream())
                .reduce(0L, Math::max);
        List<TrialResult.Second> timeline = new ArrayList<>();
        long underWay = 0;
        for (long second = 0; second <= last; second++) {
            Histogram left = bySecond.get(second);
            long sent = played.bySecond().getOrDefault(second, 0L);
            long delivered = left == null ? 0 : left.getTotalCount();
            underWay = Math.max(0, underWay + sent - delivered);
            timeline.add(new TrialResult.Second(
                    second + 1, sent, delivered, underWay, left == null ? null : FlowFigures.Latency.of(left)));
        }
        return timeline;
    }

    private static FlowFigures figuresOf(Collection<Way> some, double seconds) {
        long sent = sum(some, way -> way.played);
        long delivered = sum(some, way -> way.delivered);
        long lost = sum(some, way -> way.lost + way.played - way.found - way.unfollowed());
        return new FlowFigures(
                sent,
                0,
                0,
                delivered,
                lost,
                0,
                0,
                0,
                0,
                (double) sent / seconds,
                (double) delivered / seconds,
                FlowFigures.Latency.of(latencyOf(some)),
                null);
    }

    private static Histogram latencyOf(Collection<Way> some) {
        Histogram all = new Histogram(3);
        some.forEach(way -> all.add(way.latency));
        return all;
    }

    private static long sum(Collection<Way> some, ToLongFunction<Way> figure) {
        return some.stream().mapToLong(figure).sum();
    }
}
