package dataswitch.actors.health;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.streams.FailureListener;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** Runs a task again and again on its own thread. The task may block, and is run again after a failure. */
public final class PeriodicTask implements AutoCloseable {
    private final FailureListener failures;
    private final ScheduledExecutorService thread;
    private final Future<?> schedule;

    public PeriodicTask(String threadName, Duration pause, FailureListener failures, Runnable task) {
        this.thread = Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory(threadName, true));
        this.failures = failures;
        schedule = thread.scheduleWithFixedDelay(() -> run(task), pause.toNanos(), pause.toNanos(), NANOSECONDS);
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
