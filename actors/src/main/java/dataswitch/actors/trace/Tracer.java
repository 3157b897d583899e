package dataswitch.actors.trace;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/**
 * The traces that are open on this node. Each trace has a small buffer that its reader empties. Steps that do not fit
 * are only counted, and a trace that is not read is closed. So no reader can delay the switch.
 */
public final class Tracer {
    static final int MAX_TRACES = 256;
    static final int MAX_UNREAD = 500;
    private static final long UNREAD_TIMEOUT_NS = SECONDS.toNanos(5);

    /** Chooses the steps of one trace. It is called on the threads that route and deliver telegrams. */
    public interface StepFilter {
        boolean maySee(TraceStep step);

        boolean wants(TraceStep step);
    }

    /**
     * {@code opened} says that the trace starts with this read, so steps were missed if this is not the reader's first
     * read.
     */
    public record Reading(List<TraceStep> steps, long skipped, boolean opened) {}

    private static final class OpenTrace {
        final long id;
        volatile StepFilter filter;
        volatile long readNs;
        private List<TraceStep> unread = new ArrayList<>();
        private long skipped;

        OpenTrace(long id, StepFilter filter) {
            this.id = id;
            this.filter = filter;
        }

        synchronized void offer(TraceStep step) {
            if (unread.size() < MAX_UNREAD) unread.add(step.trimmed());
            else skipped++;
        }

        synchronized Reading take(boolean opened) {
            Reading reading = new Reading(unread, skipped, opened);
            unread = new ArrayList<>();
            skipped = 0;
            return reading;
        }
    }

    private final List<OpenTrace> traces = new CopyOnWriteArrayList<>();
    private volatile boolean on;

    /** While no trace is open, this check is the only cost of tracing. */
    boolean isOn() {
        return on;
    }

    void add(TraceStep step) {
        add(step, List.of());
    }

    /** Adds the step to each trace that wants either this step or one of the following steps. */
    void add(TraceStep step, List<TraceStep> following) {
        for (OpenTrace trace : traces) {
            StepFilter filter = trace.filter;
            if (filter.maySee(step) && (filter.wants(step) || following.stream().anyMatch(filter::wants))) {
                trace.offer(step);
            }
        }
    }

    /**
     * Returns the steps since the last read, and opens the trace if needed. The result is empty if too many traces are
     * open.
     */
    public synchronized Optional<Reading> read(long id, StepFilter filter, long nowNs) {
        OpenTrace known =
                traces.stream().filter(trace -> trace.id == id).findAny().orElse(null);
        if (known == null && traces.size() >= MAX_TRACES) return Optional.empty();
        OpenTrace trace = known != null ? known : new OpenTrace(id, filter);
        if (known == null) traces.add(trace);
        trace.filter = filter;
        trace.readNs = nowNs;
        on = true;
        return Optional.of(trace.take(known == null));
    }

    public void close(long id) {
        closeIf(trace -> trace.id == id);
    }

    public void closeUnread(long nowNs) {
        closeIf(trace -> nowNs - trace.readNs > UNREAD_TIMEOUT_NS);
    }

    private synchronized void closeIf(Predicate<OpenTrace> over) {
        traces.removeIf(over);
        on = !traces.isEmpty();
    }

    public int openCount() {
        return traces.size();
    }
}
