package dataswitch.actors.quorum;

import java.util.Collection;
import java.util.List;

/**
 * The nodes that decide whether a cluster may deliver, each named by its {@code cluster.listen}.
 *
 * @param leastCount with DNS, the name must have this many addresses before they count for anything
 */
record SeedList(List<String> nodes, int leastCount) {
    int majority() {
        return Math.max(leastCount, nodes.size() / 2 + 1);
    }

    /** With this many seeds, a cluster leaves too few to found another. */
    int blockingCount() {
        return nodes.size() - nodes.size() / 2;
    }

    boolean areAllIn(Collection<String> others) {
        return nodes.size() >= leastCount && others.containsAll(nodes);
    }

    List<String> in(Collection<String> others) {
        return nodes.stream().filter(others::contains).toList();
    }

    List<String> notIn(Collection<String> others) {
        return nodes.stream().filter(node -> !others.contains(node)).toList();
    }
}
