package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.streams.FailureListener;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;

/**
 * Runs the tasks of one owner on an event loop, and tells the owner when a task throws. Netty would only log such a
 * fault, or for a timer not even that, and the owner would wait for ever.
 */
public final class LoopTasks {
    private final EventLoop loop;
    private final FailureListener owner;

    public LoopTasks(EventLoop loop, FailureListener owner) {
        this.loop = loop;
        this.owner = owner;
    }

    /** Queues {@code task}, even if the caller is on the loop. */
    public void execute(Runnable task) {
        loop.execute(() -> run(task));
    }

    /** Runs {@code task} at once if the caller is on the loop, and otherwise queues it. */
    public void runOnLoop(Runnable task) {
        if (!loop.inEventLoop()) {
            execute(task);
            return;
        }
        try {
            task.run();
        } catch (RuntimeException fault) { // An Error goes to the calling stream, where it ends the process.
            owner.onFailure(fault);
        }
    }

    /** Runs {@code task} after a delay. Returns an action that cancels the timer. */
    public Runnable after(long delayNs, Runnable task) {
        Future<?> timer = loop.schedule(() -> run(task), delayNs, NANOSECONDS);
        return () -> timer.cancel(false);
    }

    /** Runs {@code task} when {@code future} has succeeded or failed. */
    public void whenDone(ChannelFuture future, Runnable task) {
        future.addListener(done -> run(task));
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error fault) {
            owner.onFailure(fault);
        }
    }
}
