package dataswitch.actors.trace;

import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The latest drops of one gateway or link. Drops with the same reason, source and destination form one run. When there
 * are too many runs, the reason with the most runs loses its oldest. So a flood mostly pushes out its own drops.
 */
public final class RecentDrops {
    private static final int KEPT_OF_A_KIND = 4;

    /** One drop. {@code earlier} counts the earlier drops of its run that were not kept. */
    public record Entry(TraceStep step, Owners owners, long earlier) {}

    /** The applications that had the source's gateway, and the gateway of the drop, when the telegram arrived. */
    public record Owners(String ofSource, String ofPlace) {}

    private record Ends(@Nullable Address source, @Nullable Address destination, Owners owners) {}

    private static final class Run {
        final Deque<TraceStep> latest = new ArrayDeque<>(KEPT_OF_A_KIND);
        long forgotten;
    }

    private final Map<DropReason, Map<Ends, Run>> byReason = new EnumMap<>(DropReason.class);
    private final IntSupplier maxRuns;
    private int runs;

    public RecentDrops(IntSupplier maxRuns) {
        this.maxRuns = maxRuns;
    }

    public synchronized void add(DropReason reason, TraceStep step, Owners owners) {
        Map<Ends, Run> ofReason = byReason.computeIfAbsent(reason, first -> new LinkedHashMap<>(16, 0.75f, true));
        Run run = ofReason.computeIfAbsent(
                new Ends(step.telegram().source(), step.telegram().destination(), owners), ends -> new Run());
        if (run.latest.isEmpty()) runs++;
        if (run.latest.size() == KEPT_OF_A_KIND) {
            run.latest.removeFirst();
            run.forgotten++;
        }
        run.latest.addLast(step.trimmed());
        for (int most = maxRuns.getAsInt(); runs > most; runs--) forgetOne();
    }

    private void forgetOne() {
        Map<Ends, Run> largest = Collections.max(byReason.values(), Comparator.comparingInt(Map::size));
        largest.remove(largest.keySet().iterator().next());
    }

    synchronized void removeIf(Predicate<TraceStep> chosen) {
        for (Map<Ends, Run> ofReason : byReason.values()) {
            ofReason.values().forEach(run -> run.latest.removeIf(chosen));
            ofReason.values().removeIf(run -> run.latest.isEmpty());
        }
        runs = byReason.values().stream().mapToInt(Map::size).sum();
    }

    public synchronized List<Entry> all() {
        List<Entry> entries = new ArrayList<>();
        byReason.values()
                .forEach(ofReason -> ofReason.forEach((ends, run) -> {
                    long earlier = run.forgotten;
                    for (TraceStep step : run.latest) {
                        entries.add(new Entry(step, ends.owners, earlier));
                        earlier = 0;
                    }
                }));
        return entries;
    }
}
