package dataswitch.streams.net;

import com.typesafe.config.Config;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;

/** Lets a Pekko dispatcher run its actors on the {@link EventLoops} that the actor system was set up with. */
public final class EventLoopExecutor extends ExecutorServiceConfigurator {
    /** The dispatcher that uses this executor. Nothing on it may block. */
    public static final String DISPATCHER = "dataswitch.switching-dispatcher";

    private final EventLoops loops;

    public EventLoopExecutor(Config config, DispatcherPrerequisites prerequisites) {
        super(config, prerequisites);
        loops = prerequisites.settings().setup().get(EventLoops.class).orElseThrow();
    }

    @Override
    public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
        return () -> new SharedLoopsExecutor(threads);
    }

    /** Pekko shuts an idle dispatcher down, but it must not stop the loops, which also serve the sockets. */
    private final class SharedLoopsExecutor extends AbstractExecutorService {
        private final ThreadFactory threads;

        SharedLoopsExecutor(ThreadFactory threads) {
            this.threads = threads;
        }

        @Override
        public void execute(Runnable task) {
            loops.execute(() -> run(task));
        }

        /**
         * Pekko leaves a fatal error to the uncaught-exception handler of its own threads, which ends the process.
         * Netty would only log the error, and the affected stream would hang in a node that still looks alive.
         */
        private void run(Runnable task) {
            try {
                task.run();
            } catch (Error fatal) {
                threads.newThread(task).getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), fatal);
            }
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
