package dataswitch.loadtest.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScriptTest {
    private static final FleetScenario.Group FLEET = Fleets.of(Fleets.RADIO, 7000);
    private static final FleetScenario SCENARIO = new FleetScenario(
            List.of(FLEET),
            List.of(new FleetScenario.Event(
                    "fire",
                    Duration.ofSeconds(1000),
                    Duration.ofSeconds(1000),
                    List.of("radio"),
                    3,
                    new FleetScenario.Actions(0, 0, false, 2, 4))),
            1);

    private static List<Script.Step> play(long seed, double stepS) {
        Script script = new Script(SCENARIO, FLEET, seed);
        List<Script.Step> steps = new ArrayList<>();
        for (double nowS = 0; nowS <= 3000; nowS += stepS) script.playTo(nowS, steps::add);
        return steps;
    }

    @Test
    void aSeedGivesTheSameStepsHoweverOftenTheClockIsRead() {
        assertThat(play(1, 0.25)).isEqualTo(play(1, 1000)).isNotEqualTo(play(2, 1000));
    }

    @Test
    void anEventMultipliesTheTrafficOnlyWhileItLasts() {
        long[] statuses = new long[3];
        play(1, 1000).stream()
                .filter(step -> step.act() == Script.Act.STATUS)
                .forEach(step -> statuses[(int) (step.atS() / 1000)]++);

        assertThat(statuses[0]).isBetween(800L, 1000L);
        assertThat(statuses[1]).isBetween(2500L, 2900L);
        assertThat(statuses[2]).isBetween(800L, 1000L);
    }

    @Test
    void aRadioThatIsOffSendsNothingButIsStillTexted() {
        List<Integer> off = new Script(SCENARIO, FLEET, 1).switchedOff();
        List<Script.Step> ofThoseOff = play(1, 1000).stream()
                .filter(step -> off.contains(step.radio()))
                .toList();

        assertThat(off).hasSize(10);
        assertThat(ofThoseOff).allMatch(step -> step.act() == Script.Act.TEXT_OUT);
        assertThat(ofThoseOff).filteredOn(step -> step.atS() == 1000).hasSize(4);
    }
}
