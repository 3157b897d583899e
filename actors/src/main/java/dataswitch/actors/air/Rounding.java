package dataswitch.actors.air;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * LIP sets intervals and distances only in steps. A radio whose fair rate lies between two steps gets the slower step,
 * and what that saves pays for the faster step of some radios of the same application.
 */
final class Rounding {
    private static final double SLACK = 1e-9;

    /** {@code cost} is the rate that the faster step adds. */
    record Choice(ScheduledRadio radio, double cost, boolean isFasterNow, Runnable grantFaster) {}

    private final Map<String, List<Choice>> choices = new HashMap<>();
    private final Map<String, Double> spare = new HashMap<>();

    void add(String payer, double savedRate, Choice choice) {
        spare.merge(payer, savedRate, Double::sum);
        choices.computeIfAbsent(payer, key -> new ArrayList<>()).add(choice);
    }

    /** Radios that already have the faster step come first, so that a small change of the budget changes few radios. */
    void spend() {
        choices.forEach((payer, candidates) -> {
            candidates.sort(
                    Comparator.comparing((Choice it) -> !it.isFasterNow).thenComparingInt(it -> it.radio.tieBreaker()));
            double left = spare.getOrDefault(payer, 0.0) + SLACK;
            for (Choice candidate : candidates) {
                if (candidate.cost > left) continue;
                left -= candidate.cost;
                candidate.grantFaster.run();
            }
        });
    }
}
