package dataswitch.node.limits;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Rows of docs/limits.md, by their first cells, and a way past them that asserts the refusal. */
record Limit(List<String> rows, Check check) {
    /** Goes past the limit. */
    interface Check {
        void run(SmallNode node) throws Exception;
    }

    Limit(String row, Check check) {
        this(List.of(row), check);
    }

    /** For fixed times, which then pass side by side. Only one of the crossings may reload. */
    static Limit together(Limit... limits) {
        return new Limit(Stream.of(limits).flatMap(it -> it.rows.stream()).toList(), node -> {
            List<FutureTask<Limit>> running = new ArrayList<>();
            for (Limit limit : limits) {
                FutureTask<Limit> task = new FutureTask<>(() -> {
                    limit.check.run(node);
                    return limit;
                });
                running.add(task);
                new Thread(task, limit.toString()).start();
            }
            for (FutureTask<Limit> task : running) task.get();
        });
    }

    @Override
    public String toString() {
        return String.join("; ", rows);
    }
}
