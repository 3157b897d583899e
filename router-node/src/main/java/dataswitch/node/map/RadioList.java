package dataswitch.node.map;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One page of a list of units, by name. A page starts after a name, so units that come and go make it skip nobody. */
public final class RadioList {
    private static final int PAGE_LENGTH = 100;

    private final String cursor;
    private final TreeMap<String, Dot> page = new TreeMap<>();
    private Box bounds = Box.NOTHING;
    private int total;
    private int before;

    /** {@code cursor} is the last page's {@link #next}, or empty for the first page. */
    public RadioList(String cursor) {
        this.cursor = cursor;
    }

    public void add(Dot dot) {
        total++;
        if (dot.at() != null) bounds = bounds.with(dot.at());
        String key = sortKey(dot.label()) + " " + dot.application() + " " + dot.radio();
        if (key.compareTo(cursor) <= 0) {
            before++;
        } else if (page.size() < PAGE_LENGTH || key.compareTo(page.lastKey()) < 0) {
            page.put(key, dot);
            if (page.size() > PAGE_LENGTH) page.pollLastEntry();
        }
    }

    /** Puts each number's length before the number, so that Patrol 2 sorts before Patrol 10. */
    private static String sortKey(String label) {
        String folded = NameSearch.folded(label);
        StringBuilder key = new StringBuilder();
        for (int start = 0; start < folded.length(); ) {
            int end = start;
            while (end < folded.length() && Character.isDigit(folded.charAt(end))) end++;
            if (end > start) key.append('0').append((char) ('A' + end - start));
            end = Math.max(end, start + 1);
            key.append(folded, start, end);
            start = end;
        }
        return key.toString();
    }

    public List<Dot> page() {
        return List.copyOf(page.values());
    }

    public Optional<String> next() {
        return Optional.ofNullable(page.lastEntry())
                .filter(last -> before + page.size() < total)
                .map(Map.Entry::getKey);
    }

    public int total() {
        return total;
    }

    /** How many units are on earlier pages. */
    public int before() {
        return before;
    }

    /** Holds the units of all pages. */
    public Box bounds() {
        return bounds;
    }
}
