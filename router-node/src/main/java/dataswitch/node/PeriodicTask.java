package dataswitch.node;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.FailureListener;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** Runs a chore once a second on a thread of its own, where it may block and where a failure does not end it. */
final class PeriodicTask implements AutoCloseable {
    private final FailureListener failures;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("dataswitch-housekeeper", true));
    private final Future<?> schedule;

    PeriodicTask(FailureListener failures, Runnable task) {
        this.failures = failures;
        schedule = thread.scheduleWithFixedDelay(() -> run(task), 1, 1, SECONDS);
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            // The executor would swallow it, and never run the chore again.
            failures.onFailure(e);
        }
    }

    @Override
    public void close() {
        schedule.cancel(false);
        thread.shutdown();
    }
}
