package dataswitch.actors.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.Timeliness;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scheduler's rules for distance triggers and for a lossy channel, on radios that the test plays by hand. */
class DistanceSchedulingTest {
    private static final Position START = new Position(50, 8);
    private static final Address RADIO = radio(1);

    private final List<RadioCommand> sent = new ArrayList<>();
    private final Map<Address, GrantedInterval> grants = new HashMap<>();
    private final Map<Address, RadioDemand> demands = new HashMap<>();
    private long nowMs = 1_000_000;
    private CellScheduler scheduler = start();

    private CellScheduler start() {
        return new CellScheduler(
                CellSettings.withDefaults("cell", 6.67), sent::add, grant -> grants.put(grant.radio(), grant), nowMs);
    }

    private static Address radio(int number) {
        return new Address(TetraAddress.of(number), 10);
    }

    private static RadioDemand.Request request(String application, int priority, int intervalS, int accuracyM) {
        return new RadioDemand.Request(application, new AirShare(priority, 1, 0), intervalS, accuracyM);
    }

    private void demand(int first, int count, RadioDemand.Request... requests) {
        for (int i = first; i < first + count; i++) {
            demands.put(radio(i), new RadioDemand(List.of(requests), false, Optional.empty()));
        }
        scheduler.setDemand(demands, radio -> Optional.ofNullable(grants.get(radio)), nowMs);
    }

    private void pass(int seconds) {
        for (int step = 0; step < 10 * seconds; step++) scheduler.advance(nowMs += 100);
    }

    private void report(Address radio, Reason reason, double northM, double speedKmh) {
        OptionalDouble unknown = OptionalDouble.empty();
        Fix fix = new Fix(START.moved(northM, 0), unknown, unknown, OptionalDouble.of(speedKmh), OptionalDouble.of(0));
        scheduler.onUplink(1);
        scheduler.onReport(radio, reason, Optional.of(fix), nowMs);
    }

    /** Returns the commands since the last call. A heartbeat's interval depends on the radio's address. */
    private List<String> takeCommands() {
        List<String> commands = sent.stream()
                .map(it -> it.kind() == RadioCommand.Kind.SET && it.value() >= 1260 && it.value() <= 1800
                        ? "heartbeat"
                        : it.kind() + " " + it.value())
                .toList();
        sent.clear();
        return commands;
    }

    private void startOneRadio() {
        demand(1, 1, request("a", 5, 0, 250));
        pass(5);
        assertThat(takeCommands()).containsExactly("DISTANCE_WITH_ANSWER 200", "heartbeat", "MIN_INTERVAL 10");
    }

    @Test
    void aRadioThatAcceptsKeepsItsTriggersThroughAFailOverAndLosesThemWithTheDemand() {
        startOneRadio();
        scheduler.onAnswer(RADIO, true);
        scheduler = start();
        demand(0, 0);
        pass(600);
        assertThat(takeCommands()).isEmpty();
        assertThat(grants.get(RADIO).distance().trustedM()).isEqualTo(200);

        demand(1, 1);
        pass(5);
        assertThat(takeCommands()).containsExactlyInAnyOrder("STOP_DISTANCE 0", "STOP 0");
        assertThat(grants.get(RADIO).isOver()).isTrue();
    }

    @Test
    void aRadioThatRefusesGetsATimerAndIsAskedAgainWhenItIsSwitchedOn() {
        startOneRadio();
        scheduler.onAnswer(RADIO, false);
        pass(5);
        assertThat(takeCommands()).containsExactly("SET 30");

        report(RADIO, Reason.POWER_ON, 0, 0);
        pass(5);
        assertThat(takeCommands()).startsWith("DISTANCE_WITH_ANSWER 200", "heartbeat");
    }

    @Test
    void aRadioThatAcceptsButMovesWithoutReportingGetsATimerUntilItDoesReportByDistance() {
        startOneRadio();
        scheduler.onAnswer(RADIO, true);
        report(RADIO, Reason.INTERVAL, 0, 0);
        pass(1500);
        report(RADIO, Reason.INTERVAL, 3000, 30);
        pass(300);
        assertThat(takeCommands()).containsExactlyInAnyOrder("SET 300", "DISTANCE 200");
        assertThat(grants.get(RADIO).distance().trustedM()).isZero();

        report(RADIO, Reason.INTERVAL, 5000, 30);
        pass(5);
        assertThat(takeCommands()).containsExactly("SET 30");

        report(RADIO, Reason.DISTANCE, 5200, 30);
        pass(5);
        assertThat(takeCommands()).containsExactly("heartbeat");
    }

    @Test
    void aRadioThatIsSwitchedOffTakesNoTimerAndIsSetUpOnceItAnswers() {
        startOneRadio();
        pass(3 * 3600);
        List<String> whileOff = takeCommands();
        assertThat(whileOff)
                .containsOnly("DISTANCE_WITH_ANSWER 200", "heartbeat")
                .hasSizeLessThan(15);

        scheduler.onAnswer(RADIO, true);
        pass(15);
        assertThat(takeCommands()).containsExactlyInAnyOrder("heartbeat", "MIN_INTERVAL 10");
    }

    /** Every radio drives north at 10 m/s, and obeys its triggers. Only the reports that pass the filter arrive. */
    private void drive(int seconds, IntPredicate arrives) {
        int reports = 0;
        for (int second = 0; second < seconds; second++) {
            pass(1);
            long travelledM = nowMs / 100;
            for (GrantedInterval grant : List.copyOf(grants.values())) {
                long offset = ((TetraAddress) grant.radio().subscriber()).ssi() * 370L;
                int metres = grant.distance().commandedM();
                if (metres > 0 && (travelledM + offset) % metres < 10 && arrives.test(reports++)) {
                    report(grant.radio(), Reason.DISTANCE, (double) travelledM, 36);
                }
            }
        }
    }

    private double commandedRate(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToDouble(i -> 10.0 / grants.get(radio(i)).distance().commandedM())
                .sum();
    }

    @Test
    void metresAreSharedByPriority() {
        demand(0, 80, request("urgent", 9, 0, 200));
        demand(100, 200, request("routine", 1, 0, 200));
        drive(1200, report -> true);
        assertThat(commandedRate(0, 80)).isCloseTo(4, within(1e-9));
        assertThat(commandedRate(100, 200)).isBetween(1.7, 2.6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.8})
    void missingReportsNeverCauseMoreTraffic(double arriving) {
        demand(0, 250, request("a", 5, 0, 200));
        drive(1200, report -> true);
        double before = commandedRate(0, 250);
        assertThat(before).isBetween(5.5, 6.67);

        SplittableRandom random = new SplittableRandom(1);
        for (int minute = 0; minute < 15; minute++) {
            drive(60, report -> random.nextDouble() < arriving);
            assertThat(commandedRate(0, 250)).as("minute " + minute).isLessThan(1.03 * before);
        }
        // With no report at all the link is down, and backing off would not help.
        assertThat(commandedRate(0, 250) < 0.7 * before).isEqualTo(arriving > 0);
    }

    @Test
    void radiosWithTheirOwnFastTriggerAreThrottledAndEveryRadioKeepsAHeartbeat() {
        demand(0, 200, request("a", 5, 30, 0));
        Map<Address, Long> reportedMs = new HashMap<>();
        int lastMinutes = 0;
        for (int second = 0; second < 2400; second++) {
            pass(1);
            for (GrantedInterval grant : List.copyOf(grants.values())) {
                assertThat(grant.grantedS()).isBetween(30, 1800);
                long sinceS = (nowMs - reportedMs.getOrDefault(grant.radio(), 0L)) / 1000;
                int ssi = ((TetraAddress) grant.radio().subscriber()).ssi();
                boolean byDistance = ssi < 80 && (second + ssi) % 10 == 0;
                boolean byTimer = grant.commandedS() > 0
                        && (nowMs - grant.commandedMs()) / 1000 % grant.commandedS() == grant.commandedS() - 1;
                if (!(byDistance || byTimer) || sinceS < grant.distance().minIntervalS()) continue;
                reportedMs.put(grant.radio(), nowMs);
                report(grant.radio(), byTimer ? Reason.INTERVAL : Reason.DISTANCE, 0, 0);
                if (second >= 1800) lastMinutes++;
            }
        }
        assertThat(lastMinutes / 600.0).isBetween(4.5, 6.67);
        assertThat(sent).noneMatch(command -> command.kind() == RadioCommand.Kind.STOP);
    }

    @Test
    void anApplicationSeesItsClassesItsWorstRadioAndItsError() {
        demand(1, 2, request("a", 5, 0, 200));
        pass(20);
        for (int i = 0; i < 5; i++) {
            report(radio(1), Reason.DISTANCE, 200 * i, 36);
            if (i % 2 == 0) report(radio(2), Reason.DISTANCE, 200 * i, 36);
            pass(20);
        }
        assertThat(scheduler.quality(nowMs)).singleElement().satisfies(quality -> {
            assertThat(quality.shares().get(Timeliness.ON_TIME)).isCloseTo(4 / 6.0, within(0.02));
            assertThat(quality.shares().get(Timeliness.OBSOLETE)).isCloseTo(2 / 6.0, within(0.02));
            assertThat(quality.worstRadio()).contains(radio(2));
            assertThat(quality.errorM()).isCloseTo((4 * 200 + 2 * 400) / 6.0, within(5.0));
            assertThat(quality.estimateErrorM()).isCloseTo((4 * 80 + 2 * 280) / 6.0, within(5.0));
        });
    }
}
