package dataswitch.node.load;

import static java.util.Objects.requireNonNull;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.loadtest.fleet.FleetScenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Reads the timed events of a scenario. */
final class EventReader {
    private final Map<String, FleetScenario.Group> fleets;
    private final List<String> fleetNames;
    private final Duration duration;
    private final List<FleetScenario.Event> events = new ArrayList<>();
    private final Map<String, Value> entries = new HashMap<>();

    EventReader(Map<String, FleetScenario.Group> fleets, List<String> fleetNames, Duration duration) {
        this.fleets = fleets;
        this.fleetNames = fleetNames;
        this.duration = duration;
    }

    List<FleetScenario.Event> events() {
        return events;
    }

    void read(Value entry, Section section) {
        Optional<Duration> at = section.require("at", "at = 20min").flatMap(it -> it.duration(Duration.ZERO));
        if (at.filter(time -> time.compareTo(duration) >= 0).isPresent()) {
            entry.fault(entry.key() + " starts when the test is over", "Let it start earlier, or raise duration.");
        }
        List<String> names = section.get("fleets")
                .flatMap(value -> value.listOf(it -> FleetsReader.nameAmong(fleetNames, it)))
                .orElse(fleetNames);
        double traffic =
                section.get("traffic").flatMap(it -> it.decimal(0, 1000)).orElse(1.0);
        Duration length = section.only(section.has("traffic"), "for", "it goes with traffic")
                .flatMap(Value::duration)
                .orElse(duration);
        ToIntFunction<String> count = key -> section.get(key)
                .flatMap(it -> it.integer(0, FleetsReader.MAX_RADIOS))
                .orElse(0);
        FleetScenario.Actions actions = new FleetScenario.Actions(
                count.applyAsInt("switch-on"),
                count.applyAsInt("switch-off"),
                section.get("drive-off").flatMap(Value::onOff).orElse(false),
                count.applyAsInt("emergencies"),
                count.applyAsInt("texts-to-switched-off"));
        entries.put(entry.key(), entry);
        at.ifPresent(time -> events.add(new FleetScenario.Event(entry.key(), time, length, names, traffic, actions)));
    }

    /** Refuses an event for which a fleet does not have the radios at that time. */
    void checkRadios(FleetScenario scenario) {
        for (FleetScenario.Group fleet : fleets.values()) {
            int off = fleet.switchedOff();
            for (FleetScenario.Event event : scenario.eventsOf(fleet)) {
                Optional<String> problem = problemOf(event.actions(), fleet, off);
                if (problem.isPresent()) {
                    requireNonNull(entries.get(event.name()))
                            .fault(problem.get(), "Change the event, or leave " + fleet.name() + " out of its fleets.");
                    break;
                }
                off += event.actions().switchOff() - event.actions().switchOn();
            }
        }
    }

    private static Optional<String> problemOf(FleetScenario.Actions actions, FleetScenario.Group fleet, int offBefore) {
        int off = offBefore - actions.switchOn() + actions.switchOff();
        if (actions.switchOn() > offBefore) {
            return Optional.of("only " + offBefore + " radios of " + fleet.name() + " are off by then");
        }
        if (off > fleet.radios()) return Optional.of(fleet.name() + " has too few radios that are on by then");
        if (actions.emergencies() > 0 && off == fleet.radios()) {
            return Optional.of("no radio of " + fleet.name() + " is on by then to raise an emergency");
        }
        if (actions.textsToSwitchedOff() == 0) return Optional.empty();
        if (!fleet.link().carriesReports()) {
            return Optional.of("the link " + fleet.link().name()
                    + " has no delivery reports, so the switch cannot say that a radio is off");
        }
        return off == 0 ? Optional.of("no radio of " + fleet.name() + " is off by then") : Optional.empty();
    }
}
