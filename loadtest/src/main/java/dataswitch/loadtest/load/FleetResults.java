package dataswitch.loadtest.load;

import dataswitch.loadtest.fleet.Account;
import dataswitch.loadtest.fleet.FleetPlayer;
import dataswitch.loadtest.fleet.FleetScenario;
import dataswitch.loadtest.fleet.Kind;
import dataswitch.loadtest.fleet.Tally;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Turns the account of a test of fleets into the figures of a report. Each kind stands in the place of a flow. */
final class FleetResults {
    private final FleetPlan plan;
    private final Account account;
    private final FleetPlayer player;
    private final List<TrialResult.Second> timeline = new ArrayList<>();
    private final List<FleetFigures.Second> rates = new ArrayList<>();
    private long sentBefore;
    private long deliveredBefore;
    private long positionsBefore;
    private long ordersBefore;

    FleetResults(FleetPlan plan, Account account, FleetPlayer player) {
        this.plan = plan;
        this.account = account;
        this.player = player;
    }

    long seconds() {
        return timeline.size();
    }

    /** The radios' rates are kept only for a second that was played whole, or the end would look like a fall. */
    TrialResult.Second closeSecond(boolean wasPlayed) {
        TrialResult.Second second = new TrialResult.Second(
                seconds() + 1,
                account.sum(Tally::sent) - sentBefore,
                account.sum(Tally::delivered) - deliveredBefore,
                account.sum(Tally::missing),
                FlowFigures.Latency.of(account.recentUs()));
        timeline.add(second);
        sentBefore += second.sent();
        deliveredBefore += second.delivered();
        account.recentUs().reset();
        if (wasPlayed) {
            long orders = account.tally(Kind.ORDER).sent();
            rates.add(new FleetFigures.Second(player.positions() - positionsBefore, orders - ordersBefore));
            positionsBefore = player.positions();
            ordersBefore = orders;
        }
        return second;
    }

    /** Returns the end of a line of progress, which is empty once the radios have stopped. */
    String lastRates() {
        if (rates.size() < timeline.size()) return "";
        FleetFigures.Second last = rates.get(rates.size() - 1);
        return "  positions " + last.positions() + "  orders " + last.orders();
    }

    TrialResult result(long playedNs, double busyShare) {
        double durationS = (double) Math.max(1, playedNs) / 1e9;
        Map<String, FlowFigures> kinds = new LinkedHashMap<>();
        for (Kind kind : Kind.values()) {
            kinds.put(kind.label(), figuresOf(List.of(account.tally(kind)), durationS, null));
        }
        List<Tally> all = Stream.of(Kind.values()).map(account::tally).toList();
        FlowFigures total = figuresOf(all, durationS, FlowFigures.Latency.of(player.ownDelayUs()));
        return new TrialResult(
                durationS,
                total,
                kinds,
                account.strangers(),
                player.overflowed(),
                busyShare,
                GeneratorSaturation.of(total, busyShare, player.overflowed(), 0),
                null,
                TrialResult.Percentile.of(latencyOf(all)),
                timeline);
    }

    private static FlowFigures figuresOf(
            List<Tally> tallies, double durationS, FlowFigures.@Nullable Latency ownDelay) {
        ToLongFunction<ToLongFunction<Tally>> sum =
                figure -> tallies.stream().mapToLong(figure).sum();
        return new FlowFigures(
                sum.applyAsLong(Tally::sent),
                sum.applyAsLong(Tally::unsent),
                sum.applyAsLong(Tally::refused),
                sum.applyAsLong(Tally::delivered),
                sum.applyAsLong(Tally::missing),
                sum.applyAsLong(Tally::doubled),
                sum.applyAsLong(Tally::reordered),
                sum.applyAsLong(Tally::misdelivered),
                sum.applyAsLong(Tally::damaged),
                (double) sum.applyAsLong(Tally::sent) / durationS,
                (double) sum.applyAsLong(Tally::delivered) / durationS,
                FlowFigures.Latency.of(latencyOf(tallies)),
                ownDelay);
    }

    private static Histogram latencyOf(List<Tally> tallies) {
        Histogram all = new Histogram(3);
        tallies.forEach(tally -> all.add(tally.latencyUs()));
        return all;
    }

    FleetFigures figures() {
        FleetScenario scenario = plan.scenario();
        Map<String, Long> radioOff = new LinkedHashMap<>();
        for (Kind kind : Kind.values()) {
            radioOff.put(kind.label(), account.tally(kind).radioOff());
        }
        return new FleetFigures(
                scenario.seed(),
                scenario.fleets().stream()
                        .mapToLong(FleetScenario.Group::radios)
                        .sum(),
                emergencies(),
                radioOff,
                player.deliveries().offAndFailed(),
                player.deliveries().offWithoutReports(),
                player.deliveries().receipts(),
                scenario.events().stream()
                        .map(event -> new FleetFigures.Event(event.name(), event.atS()))
                        .toList(),
                rates);
    }

    private FleetFigures.Emergencies emergencies() {
        Tally tally = account.tally(Kind.EMERGENCY);
        return new FleetFigures.Emergencies(
                tally.sent() + tally.unsent(),
                tally.missing() + tally.unsent(),
                account.lateEmergencies(),
                (double) plan.emergencyLimit().toNanos() / 1e6,
                player.deliveries().emergenciesOpened(),
                account.troubledEmergencies().stream()
                        .map(it -> new FleetFigures.Troubled(
                                it.radio(),
                                (double) it.dueNs() / 1e9,
                                it.tookNs().isPresent() ? (double) it.tookNs().getAsLong() / 1e6 : null))
                        .toList());
    }
}
