package dataswitch.node.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The figures of alternating rounds, printed as medians and as ratios to the first variant. */
final class Rounds {
    private final Map<String, List<Double>> figures = new LinkedHashMap<>();

    private final String title;

    Rounds(String title) {
        this.title = title;
    }

    void add(String variant, double figure) {
        figures.computeIfAbsent(variant, first -> new ArrayList<>()).add(figure);
    }

    void print(String unit) {
        double peer = median(figures.values().iterator().next());
        figures.forEach((variant, all) -> System.out.printf(
                Locale.ROOT,
                "RESULT %s, %s: %,.0f %s (%,.0f to %,.0f), ratio %.2f%n",
                title,
                variant,
                median(all),
                unit,
                Collections.min(all),
                Collections.max(all),
                median(all) / peer));
    }

    private static double median(List<Double> all) {
        return all.stream().sorted().toList().get(all.size() / 2);
    }
}
