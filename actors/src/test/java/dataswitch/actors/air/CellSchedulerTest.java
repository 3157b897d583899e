package dataswitch.actors.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CellSchedulerTest {
    private record Sent(long atMs, RadioCommand command) {}

    private final List<Sent> sent = new ArrayList<>();
    private final Map<Address, GrantedInterval> grants = new HashMap<>();
    private final Map<Address, RadioDemand> demands = new HashMap<>();
    private long nowMs = 1_000_000;
    private CellScheduler scheduler = start(1);

    private CellScheduler start(double budget) {
        return new CellScheduler(
                CellSettings.withDefaults("cell", budget),
                command -> sent.add(new Sent(nowMs, command)),
                grant -> grants.put(grant.radio(), grant),
                nowMs);
    }

    private static Address radio(int number) {
        return new Address(TetraAddress.of(number), 10);
    }

    private static RadioDemand.Request request(
            String application, int priority, double weight, double guaranteed, int intervalS) {
        return new RadioDemand.Request(application, new AirShare(priority, weight, guaranteed), intervalS, 0);
    }

    private static RadioDemand.Request every(int intervalS) {
        return request("a", 5, 1, 0, intervalS);
    }

    private void demand(int first, int count, boolean fast, RadioDemand.Request... requests) {
        for (int i = first; i < first + count; i++) {
            demands.put(radio(i), new RadioDemand(List.of(requests), fast, Optional.empty()));
        }
        scheduler.setDemand(demands, radio -> Optional.ofNullable(grants.get(radio)), nowMs);
    }

    /** The radios obey, and other traffic comes at this rate. */
    private void pass(int seconds, double otherRate) {
        for (int step = 0; step < 20 * seconds; step++) {
            nowMs += 50;
            scheduler.onUplink(otherRate / 20);
            for (GrantedInterval grant : List.copyOf(grants.values())) {
                if (grant.commandedS() >= 30 && (nowMs - grant.commandedMs()) % (1000L * grant.commandedS()) == 0) {
                    report(grant.radio(), Reason.INTERVAL);
                }
            }
            scheduler.advance(nowMs);
        }
    }

    private void report(Address radio, Reason reason) {
        scheduler.onUplink(1);
        scheduler.onReport(radio, reason, Optional.empty(), nowMs);
    }

    private double granted(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToDouble(i -> TimeTrigger.rate(grants.get(radio(i)).grantedS()))
                .sum();
    }

    private List<String> commands() {
        return sent.stream()
                .map(it -> it.command.kind() + " " + it.command.value())
                .toList();
    }

    @Test
    void guaranteesComeFirstThenPriorityThenWeight() {
        scheduler = start(4);
        demand(0, 30, false, request("urgent", 9, 1, 0, 30));
        demand(100, 90, false, request("heavy", 5, 3, 0, 30));
        demand(200, 90, false, request("light", 5, 1, 0, 30));
        demand(300, 90, false, request("assured", 1, 1, 0.25, 30));
        demand(400, 10, false, request("last", 0, 1, 0, 30));
        pass(1, 0);
        assertThat(new double[] {granted(0, 30), granted(100, 90), granted(200, 90), granted(300, 90), granted(400, 10)
                })
                .containsExactly(new double[] {1, 1.5, 0.5, 1, 0}, within(0.02));
    }

    @Test
    void noDemandIsEverGrantedMoreThanTheBudgetOrLessThanMostOfIt() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 200; round++) {
            double budget = random.nextDouble(0.5, 7);
            grants.clear();
            demands.clear();
            scheduler = start(budget);
            for (int i = 0; i < 300; i++) {
                List<RadioDemand.Request> requests = IntStream.range(0, 3)
                        .filter(app -> app == 0 || random.nextBoolean())
                        .mapToObj(app -> request("app" + app, app / 2, app + 1, 0.1 * app, random.nextInt(1, 70)))
                        .toList();
                demands.put(radio(i), new RadioDemand(requests, false, Optional.empty()));
            }
            demand(0, 0, false);
            scheduler.advance(nowMs);
            assertThat(granted(0, 300)).isBetween(budget - 0.06, budget + 1e-6);
            assertThat(grants.values()).allMatch(grant -> grant.grantedS() >= grant.wantedS());
        }
    }

    @Test
    void manyClientsOfOneRadioCostOneReport() {
        demand(0, 30, false, request("a", 5, 1, 0, 30), request("b", 5, 1, 0, 30), request("c", 5, 1, 0, 120));
        pass(30, 0);
        assertThat(commands()).hasSize(30).containsOnly("SET 30");
    }

    @Test
    void onlyAFastRadioGoesBelow30SecondsAndItIsPolled() {
        demand(1, 1, false, every(5));
        demand(2, 1, true, every(5));
        pass(61, 0);
        assertThat(grants.get(radio(1)).grantedS()).isEqualTo(30);
        List<Sent> polls = sent.stream()
                .filter(it -> it.command.kind() == RadioCommand.Kind.POLL)
                .toList();
        assertThat(polls)
                .hasSizeBetween(12, 13)
                .allMatch(it -> it.command.radio().equals(radio(2)));
    }

    @Test
    void otherTrafficShrinksThePlanAndItsEndRestoresIt() {
        demand(0, 30, false, every(30));
        pass(600, 0.4);
        assertThat(granted(0, 30)).isBetween(0.5, 0.6);
        sent.clear();
        pass(1800, 0.4);
        assertThat(sent).as("commands while nothing changes").isEmpty();
        pass(1800, 0);
        assertThat(granted(0, 30)).isCloseTo(1, within(1e-6));
    }

    @Test
    void aNewRadioChangesFewGrantsAndWaitsUntilOthersHaveSlowedDown() {
        demand(0, 45, false, every(30));
        pass(120, 0);
        sent.clear();
        demand(100, 1, false, every(30));
        pass(20, 0);
        assertThat(sent).hasSizeBetween(2, 4);
        assertThat(sent.get(sent.size() - 1).command.radio()).isEqualTo(radio(100));
    }

    @Test
    void aRadioThatNobodyWantsIsCountedButGetsNoCommand() {
        for (int i = 0; i < 300; i++) {
            report(radio(1), Reason.INTERVAL);
            pass(2, 0);
        }
        assertThat(sent).isEmpty();
        assertThat(scheduler.load().other()).isCloseTo(0.5, within(0.02));
    }

    @Test
    void aRadioThatReportsTooOftenIsFlaggedAndGetsItsCommandAgain() {
        demand(1, 1, false, every(60));
        for (int i = 0; i < 13; i++) {
            pass(10, 0);
            report(radio(1), Reason.INTERVAL);
        }
        assertThat(grants.get(radio(1)).tooOften()).isTrue();
        assertThat(commands()).containsExactly("SET 60", "SET 60");
        pass(300, 0);
        assertThat(grants.get(radio(1)).tooOften()).isFalse();
    }

    @Test
    void aSilentRadioGetsItsCommandAgainWithBackOffAndAtOnceWhenItIsSwitchedOn() {
        demand(1, 1, false, every(30));
        for (int second = 0; second < 3600; second++) scheduler.advance(nowMs += 1000);
        assertThat(sent).hasSize(5);
        report(radio(1), Reason.POWER_ON);
        pass(3, 0);
        assertThat(commands()).hasSize(6).containsOnly("SET 30");
    }

    @Test
    void aNewSchedulerRepeatsNoCommandAndStopsWhatIsNoLongerWanted() {
        demand(0, 10, false, every(30));
        pass(10, 0);
        sent.clear();
        scheduler = start(1);
        demand(0, 1, false);
        pass(60, 0);
        assertThat(commands()).containsExactly("STOP 0");
        assertThat(grants.get(radio(0)).isOver()).isTrue();
    }

    @Test
    void pollsAreRateLimitedButAnEmergencyGoesAtOnce() {
        for (int i = 0; i < 100; i++) poll(i, "a", 5, false);
        pass(10, 0);
        assertThat(sent).hasSizeBetween(14, 15);
        sent.clear();
        poll(500, "a", 5, true);
        scheduler.advance(nowMs);
        assertThat(commands()).containsExactly("EMERGENCY_POLL 0");
        poll(500, "a", 5, true);
        pass(11, 0);
        assertThat(sent.stream()
                        .filter(it -> it.command.radio().equals(radio(500)))
                        .map(it -> it.atMs - sent.get(0).atMs))
                .containsExactly(0L, 10_000L);
    }

    @Test
    void noTwoRadiosShareAPhase() {
        scheduler = start(6.67);
        demand(0, 200, false, every(30));
        pass(100, 0);
        assertThat(sent.stream().map(it -> it.atMs % 30_000)).hasSize(200).doesNotHaveDuplicates();
    }

    @Test
    void pollsOfAHigherPriorityGoFirstAndNoPollOutlivesItsRequest() {
        for (int i = 0; i < 500; i++) poll(i, "low", 1, true);
        pass(1, 0);
        assertThat(commands()).filteredOn("EMERGENCY_POLL 0"::equals).hasSize(10);
        sent.clear();
        poll(900, "high", 9, false);
        pass(2, 0);
        assertThat(sent.get(0).command.radio()).isEqualTo(radio(900));
        pass(30, 0);
        sent.clear();
        pass(10, 0);
        assertThat(sent).isEmpty();
    }

    private void poll(int number, String application, int priority, boolean emergency) {
        scheduler.poll(
                new LocationEvent.Poll(radio(number), application, emergency, false, nowMs + 30_000),
                new AirShare(priority, 1, 0));
    }
}
