package dataswitch.actors;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A time limit on blocking waits, for the thread that starts, reloads and stops the switch. */
record Deadline(long atNs) {
    private static final long POLL_NS = MILLISECONDS.toNanos(5);

    static Deadline after(Duration time) {
        return new Deadline(System.nanoTime() + time.toNanos());
    }

    /** Returns true as soon as the condition holds, or false when the time is up. */
    boolean await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - atNs >= 0) return false;
            LockSupport.parkNanos(POLL_NS);
        }
        return true;
    }

    void await(CompletionStage<?> stage) {
        await(stage.toCompletableFuture()::isDone);
    }
}
