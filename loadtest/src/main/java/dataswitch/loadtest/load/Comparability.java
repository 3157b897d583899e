package dataswitch.loadtest.load;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides whether two runs put the same load on a switch. They may have met it at different addresses. */
final class Comparability {
    private static final double TOLERANCE = 0.05;
    private static final Pattern PLACES = Pattern.compile(" (at|port|gateway) [^ ,]+");

    private Comparability() {}

    /** What the descriptions of the flows leave out. A search sets the pace itself. */
    static Map<String, String> setupOf(Scenario scenario) {
        Map<String, String> setup = new LinkedHashMap<>();
        for (Flow flow : scenario.flows()) {
            if (!scenario.search()) setup.put("pace of " + flow.name(), describe(flow.pace()));
            if (flow.body() instanceof Body.Filler filler) setup.put("size of " + flow.name(), describe(filler));
            setup.put("copies of " + flow.name(), String.valueOf(flow.copies()));
            flow.concurrency().ifPresent(most -> setup.put("concurrency of " + flow.name(), String.valueOf(most)));
        }
        return setup;
    }

    private static String describe(Pace pace) {
        if (pace instanceof Pace.Ramp ramp) {
            return FigureFormat.rate(ramp.fromPerSecond()) + " to " + FigureFormat.rate(ramp.toPerSecond());
        }
        if (pace instanceof Pace.Bursts bursts) {
            return bursts.size() + " every " + bursts.every().toMillis() + " ms";
        }
        if (pace instanceof Pace.ClosedLoop closedLoop) return closedLoop.inFlight() + " in flight";
        return FigureFormat.rate(((Pace.Constant) pace).perSecond());
    }

    private static String describe(Body.Filler filler) {
        return filler.sizes().stream()
                .map(size -> size.from() == size.to() ? String.valueOf(size.to()) : size.from() + "-" + size.to())
                .collect(joining(",", "", " bytes"));
    }

    /** Returns each difference in words. The runs are comparable if there is none. */
    static List<String> differences(LoadReport earlier, LoadReport now) {
        if (!earlier.command().equals(now.command())) {
            return List.of("it was made by " + earlier.command() + ", and this one by " + now.command());
        }
        if (earlier.search().isEmpty() != now.search().isEmpty()) return List.of("only one of them is a search");
        if (!earlier.flows().keySet().equals(now.flows().keySet())) {
            return List.of(change("flows", earlier.flows().keySet(), now.flows().keySet()));
        }
        List<String> differences = new ArrayList<>();
        now.flows().forEach((name, flow) -> {
            String before = withoutPlaces(requireNonNull(earlier.flows().get(name)));
            if (!before.equals(withoutPlaces(flow))) {
                differences.add(change("flow " + name, before, withoutPlaces(flow)));
            }
        });
        double beforeS = earlier.result().durationS();
        if (now.command().equals(LoadReport.LOAD)
                && differ(beforeS, now.result().durationS())) {
            differences.add(change(
                    "duration",
                    FigureFormat.seconds(beforeS),
                    FigureFormat.seconds(now.result().durationS())));
        }
        if (!earlier.setup().isEmpty()) differences.addAll(ofSetup(earlier.setup(), now.setup()));
        else if (now.search().isEmpty()) {
            differences.addAll(ofOfferedRates(earlier.result(), now.result()));
        }
        return differences;
    }

    private static List<String> ofSetup(Map<String, String> earlier, Map<String, String> now) {
        return Stream.concat(earlier.keySet().stream(), now.keySet().stream())
                .distinct()
                .filter(name -> !Objects.equals(earlier.get(name), now.get(name)))
                .map(name -> change(name, earlier.getOrDefault(name, "not set"), now.getOrDefault(name, "not set")))
                .toList();
    }

    /** For a report without a setup. In a closed loop, which has no delay of its own, the rate is a result. */
    private static List<String> ofOfferedRates(TrialResult earlier, TrialResult now) {
        List<String> differences = new ArrayList<>();
        now.flows().forEach((name, flow) -> {
            FlowFigures before = earlier.flows().get(name);
            if (before == null || (before.ownDelay() == null && flow.ownDelay() == null)) return;
            double rateBefore = (double) (before.sent() + before.unsent()) / earlier.durationS();
            double rate = (double) (flow.sent() + flow.unsent()) / now.durationS();
            if (differ(rateBefore, rate)) {
                differences.add(change("pace of " + name, FigureFormat.rate(rateBefore), FigureFormat.rate(rate)));
            }
        });
        return differences;
    }

    private static String withoutPlaces(String flow) {
        return PLACES.matcher(flow).replaceAll(place -> place.group(1).equals("gateway") ? " a gateway" : "");
    }

    private static boolean differ(double earlier, double now) {
        return Math.abs(now - earlier) > TOLERANCE * earlier;
    }

    private static String change(String what, Object earlier, Object now) {
        return "the " + what + " changed from '" + earlier + "' to '" + now + "'";
    }
}
