package dataswitch.node.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The broken promises of one run. */
final class Violations {
    private final Map<String, List<String>> examplesByRule = new TreeMap<>();

    void add(String rule, Object example) {
        examplesByRule.computeIfAbsent(rule, first -> new ArrayList<>()).add(example.toString());
    }

    Set<String> rules() {
        return examplesByRule.keySet();
    }

    List<String> lines() {
        return examplesByRule.entrySet().stream()
                .map(rule -> "VIOLATION %s: %s times, from %s to %s"
                        .formatted(
                                rule.getKey(),
                                rule.getValue().size(),
                                rule.getValue().get(0),
                                rule.getValue().get(rule.getValue().size() - 1)))
                .toList();
    }
}
