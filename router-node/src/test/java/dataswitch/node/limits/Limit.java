package dataswitch.node.limits;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Rows of docs/limits.md, named by their first cells, and the check that tests them. */
record Limit(List<String> rows, Check check) {
    /** Exceeds the limit, and asserts that the node refuses the input. */
    interface Check {
        void run(SmallNode node) throws Exception;
    }

    Limit(String row, Check check) {
        this(List.of(row), check);
    }

    /** Runs checks that wait for fixed timeouts in parallel, to save time. Only one of the checks may reload. */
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
