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
    record RateRequest(AirShare share, double rate) {}

    private BudgetDivider() {}

    /** No application gets more than it requests. What an application does not need goes to the others. */
    static Map<String, Double> divide(double budget, Map<String, RateRequest> requests) {
        ToDoubleFunction<RateRequest> guaranteed =
                request -> Math.min(request.rate, request.share.guaranteed() * budget);
        Map<Integer, List<RateRequest>> tiers = new TreeMap<>(Comparator.reverseOrder());
        requests.values()
                .forEach(request -> tiers.computeIfAbsent(request.share.priority(), key -> new ArrayList<>())
                        .add(request));
        double free = Math.max(
                0, budget - requests.values().stream().mapToDouble(guaranteed).sum());
        Map<Integer, Double> levels = new HashMap<>();
        for (Map.Entry<Integer, List<RateRequest>> tier : tiers.entrySet()) {
            double level = level(tier.getValue(), guaranteed, free);
            levels.put(tier.getKey(), level);
            free = Math.max(0, free - aboveGuarantees(tier.getValue(), guaranteed, level));
        }
        Map<String, Double> rates = new HashMap<>();
        requests.forEach((name, request) ->
                rates.put(name, rateAt(requireNonNull(levels.get(request.share.priority())), request, guaranteed)));
        return rates;
    }

    /** Finds, by bisection, the highest rate per unit of weight that the {@code free} budget can cover. */
    private static double level(List<RateRequest> tier, ToDoubleFunction<RateRequest> guaranteed, double free) {
        if (aboveGuarantees(tier, guaranteed, Double.POSITIVE_INFINITY) <= free) return Double.POSITIVE_INFINITY;
        double low = 0;
        double high = tier.stream()
                .mapToDouble(request -> request.rate / request.share.weight())
                .max()
                .orElse(0);
        for (int i = 0; i < 80; i++) {
            double level = (low + high) / 2;
            if (aboveGuarantees(tier, guaranteed, level) <= free) {
                low = level;
            } else {
                high = level;
            }
        }
        return low;
    }

    private static double aboveGuarantees(
            List<RateRequest> tier, ToDoubleFunction<RateRequest> guaranteed, double level) {
        return tier.stream()
                .mapToDouble(request -> rateAt(level, request, guaranteed) - guaranteed.applyAsDouble(request))
                .sum();
    }

    private static double rateAt(double level, RateRequest request, ToDoubleFunction<RateRequest> guaranteed) {
        return Math.min(request.rate, Math.max(guaranteed.applyAsDouble(request), level * request.share.weight()));
    }
}
