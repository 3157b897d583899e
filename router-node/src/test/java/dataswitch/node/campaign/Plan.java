package dataswitch.node.campaign;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** What one run does. */
record Plan(int nodes, boolean hasArbiter, List<Fault> faults) {
    private static final int FAULTS = 5;
    private static final int LAST_START_S = 20;

    /** {@code text} is a seed, or a plan such as {@code 2 and arbiter: kill 1 at 2 for 5, reload 2 at 3 for 0}. */
    static Plan of(String text) {
        if (!text.contains(":")) return ofSeed(Long.parseLong(text));
        String[] halves = text.split(":", 2);
        return new Plan(
                Integer.parseInt(halves[0].substring(0, 1)),
                halves[0].endsWith("arbiter"),
                Stream.of(halves[1].split(",", -1)).map(Fault::parse).toList());
    }

    private static Plan ofSeed(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int nodes = random.nextInt(3) == 0 ? 2 : 3;
        return new Plan(
                nodes,
                nodes == 2 || random.nextInt(4) == 0,
                Stream.generate(() -> new Fault(
                                Fault.Kind.values()[random.nextInt(Fault.Kind.values().length)],
                                1 + random.nextInt(nodes),
                                1 + random.nextInt(LAST_START_S),
                                random.nextInt(4) == 0 ? 2 : random.nextInt(3, 15)))
                        .limit(FAULTS)
                        .sorted(Comparator.comparingInt(Fault::atSecond))
                        .toList());
    }

    @Override
    public String toString() {
        return faults.stream()
                .map(Fault::toString)
                .collect(joining(", ", nodes + (hasArbiter ? " and arbiter: " : ": "), ""));
    }
}
