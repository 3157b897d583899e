package dataswitch.actors.air;

import static java.util.Objects.requireNonNull;

import dataswitch.config.location.AirShare;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Divides a budget among applications: guarantees first, then by priority, and within a priority by weight. */
final class BudgetDivider {
    /** {@code rate} is in reports a second. */
    record Claim(AirShare share, double rate) {}

    private BudgetDivider() {}

    /** Nobody gets more than it claims, and what one leaves goes to the others. */
    static Map<String, Double> divide(double budget, Map<String, Claim> claims) {
        ToDoubleFunction<Claim> floor = claim -> Math.min(claim.rate, claim.share.guaranteed() * budget);
        Map<Integer, List<Claim>> tiers = new TreeMap<>(Comparator.reverseOrder());
        claims.values()
                .forEach(claim -> tiers.computeIfAbsent(claim.share.priority(), key -> new ArrayList<>())
                        .add(claim));
        double free =
                Math.max(0, budget - claims.values().stream().mapToDouble(floor).sum());
        Map<Integer, Double> levels = new HashMap<>();
        for (Map.Entry<Integer, List<Claim>> tier : tiers.entrySet()) {
            double level = level(tier.getValue(), floor, free);
            levels.put(tier.getKey(), level);
            free = Math.max(0, free - aboveFloors(tier.getValue(), floor, level));
        }
        Map<String, Double> rates = new HashMap<>();
        claims.forEach((name, claim) ->
                rates.put(name, at(requireNonNull(levels.get(claim.share.priority())), claim, floor)));
        return rates;
    }

    /** The highest rate for each unit of weight that {@code free} pays for. */
    private static double level(List<Claim> tier, ToDoubleFunction<Claim> floor, double free) {
        if (aboveFloors(tier, floor, Double.POSITIVE_INFINITY) <= free) return Double.POSITIVE_INFINITY;
        double low = 0;
        double high = tier.stream()
                .mapToDouble(claim -> claim.rate / claim.share.weight())
                .max()
                .orElse(0);
        for (int i = 0; i < 80; i++) {
            double level = (low + high) / 2;
            if (aboveFloors(tier, floor, level) <= free) {
                low = level;
            } else {
                high = level;
            }
        }
        return low;
    }

    private static double aboveFloors(List<Claim> tier, ToDoubleFunction<Claim> floor, double level) {
        return tier.stream()
                .mapToDouble(claim -> at(level, claim, floor) - floor.applyAsDouble(claim))
                .sum();
    }

    private static double at(double level, Claim claim, ToDoubleFunction<Claim> floor) {
        return Math.min(claim.rate, Math.max(floor.applyAsDouble(claim), level * claim.share.weight()));
    }
}
