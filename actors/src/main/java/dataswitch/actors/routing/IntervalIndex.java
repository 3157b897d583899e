package dataswitch.actors.routing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Finds the ranges that hold a key, however they overlap. The sorted array is read as a balanced tree, in which each
 * middle element knows the largest end of any range in its subtree.
 */
final class IntervalIndex<K extends Comparable<K>> {
    /** From {@code first} to {@code last}, both included. */
    record Span<K>(K first, K last, int id) {}

    private final List<Span<K>> spans;
    private final List<K> maxLast;

    IntervalIndex(List<Span<K>> unsorted) {
        spans = unsorted.stream().sorted(Comparator.comparing(Span::first)).toList();
        maxLast = new ArrayList<>(spans.stream().map(Span::last).toList());
        if (!spans.isEmpty()) measure(0, spans.size());
    }

    private K measure(int from, int to) {
        int middle = (from + to) >>> 1;
        if (from < middle) extend(middle, measure(from, middle));
        if (middle + 1 < to) extend(middle, measure(middle + 1, to));
        return maxLast.get(middle);
    }

    private void extend(int index, K last) {
        if (last.compareTo(maxLast.get(index)) > 0) maxLast.set(index, last);
    }

    boolean isEmpty() {
        return spans.isEmpty();
    }

    void forEachContaining(K key, IntConsumer ids) {
        search(key, 0, spans.size(), ids);
    }

    private void search(K key, int from, int to, IntConsumer ids) {
        int middle = (from + to) >>> 1;
        if (from == to || maxLast.get(middle).compareTo(key) < 0) return;
        search(key, from, middle, ids);
        Span<K> span = spans.get(middle);
        if (span.first.compareTo(key) > 0) return;
        if (span.last.compareTo(key) >= 0) ids.accept(span.id);
        search(key, middle + 1, to, ids);
    }
}
