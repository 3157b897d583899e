package dataswitch.node;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.FailureListener;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** Runs a task once a second on its own thread. The task may block, and is run again after a failure. */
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
            // The executor would hide the exception, and never run the task again.
            failures.onFailure(e);
        }
    }

    @Override
    public void close() {
        schedule.cancel(false);
        thread.shutdown();
    }
}
