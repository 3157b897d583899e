package dataswitch.loadtest.fleet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;

/**
 * Decides what one fleet's people do, and when. It depends only on the scenario and the seed, and never on the switch.
 */
final class Script {
    enum Act {
        STATUS,
        TEXT_IN,
        TEXT_OUT,
        EMERGENCY,
        SWITCH_OFF,
        SWITCH_ON,
        DRIVE_OFF
    }

    /** One act of one radio. {@link Act#DRIVE_OFF} is for the whole fleet. */
    record Step(double atS, Act act, int radio) {}

    private final FleetScenario scenario;
    private final FleetScenario.Group fleet;
    private final RandomGenerator random;
    private final Deque<FleetScenario.Event> events;
    private final List<Integer> on = new ArrayList<>();
    private final List<Integer> off = new ArrayList<>();
    private final double peakTraffic;
    private final double peakPerSecond;
    private double nextS;

    Script(FleetScenario scenario, FleetScenario.Group fleet, long seed) {
        this.scenario = scenario;
        this.fleet = fleet;
        this.random = new SplittableRandom(seed);
        this.events = new ArrayDeque<>(scenario.eventsOf(fleet));
        this.peakTraffic = scenario.changesS()
                .map(second -> scenario.trafficAt(fleet, second))
                .max()
                .orElseThrow();
        this.peakPerSecond = fleet.radios() * peakHourly() / 3600;
        for (int radio = 0; radio < fleet.radios(); radio++) on.add(radio);
        for (int i = 0; i < fleet.switchedOff(); i++) move(on, off);
        drawNext();
    }

    private double peakHourly() {
        FleetScenario.Hourly hourly = fleet.hourly();
        return hourly.emergencies() + peakTraffic * (hourly.statuses() + hourly.textsSent() + hourly.textsReceived());
    }

    List<Integer> switchedOff() {
        return List.copyOf(off);
    }

    /** Returns a radio that is on, or -1. */
    int firstOn() {
        return on.isEmpty() ? -1 : on.get(0);
    }

    /** Hands over every step up to this time, in the order of their times. */
    void playTo(double nowS, Consumer<Step> player) {
        while (true) {
            double eventS = events.isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : events.element().atS();
            if (Math.min(eventS, nextS) > nowS) return;
            if (eventS <= nextS) {
                play(events.remove().actions(), eventS, player);
            } else {
                playAtRandom(player);
                drawNext();
            }
        }
    }

    private void drawNext() {
        nextS += peakPerSecond == 0 ? Double.POSITIVE_INFINITY : random.nextExponential() / peakPerSecond;
    }

    /** Candidates come at the peak rate, and are thinned to the rate of the moment. That gives a Poisson process. */
    private void playAtRandom(Consumer<Step> player) {
        FleetScenario.Hourly hourly = fleet.hourly();
        double traffic = scenario.trafficAt(fleet, nextS);
        double draw = random.nextDouble(peakHourly());
        double textsOut = traffic * hourly.textsReceived();
        double textsIn = textsOut + traffic * hourly.textsSent();
        double statuses = textsIn + traffic * hourly.statuses();
        if (draw < textsOut) {
            // The control room does not know which radios are off.
            player.accept(new Step(nextS, Act.TEXT_OUT, random.nextInt(fleet.radios())));
        } else if (draw < statuses + hourly.emergencies() && random.nextInt(fleet.radios()) < on.size()) {
            Act act = draw < textsIn ? Act.TEXT_IN : draw < statuses ? Act.STATUS : Act.EMERGENCY;
            player.accept(new Step(nextS, act, on.get(random.nextInt(on.size()))));
        }
    }

    private void play(FleetScenario.Actions actions, double atS, Consumer<Step> player) {
        for (int i = 0; i < actions.switchOn(); i++) player.accept(new Step(atS, Act.SWITCH_ON, move(off, on)));
        for (int i = 0; i < actions.switchOff(); i++) player.accept(new Step(atS, Act.SWITCH_OFF, move(on, off)));
        if (actions.driveOff()) player.accept(new Step(atS, Act.DRIVE_OFF, 0));
        inTurn(on, actions.emergencies(), radio -> player.accept(new Step(atS, Act.EMERGENCY, radio)));
        inTurn(off, actions.textsToSwitchedOff(), radio -> player.accept(new Step(atS, Act.TEXT_OUT, radio)));
    }

    private void inTurn(List<Integer> radios, int count, IntConsumer action) {
        if (count == 0) return;
        int first = random.nextInt(radios.size());
        for (int i = 0; i < count; i++) action.accept(radios.get((first + i) % radios.size()));
    }

    private int move(List<Integer> from, List<Integer> to) {
        Collections.swap(from, random.nextInt(from.size()), from.size() - 1);
        int radio = from.remove(from.size() - 1);
        to.add(radio);
        return radio;
    }
}
