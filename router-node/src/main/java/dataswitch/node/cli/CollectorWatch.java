package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;

/**
 * Notices a heap that is so full that the process does little but collect garbage. The JVM can stay in that state for
 * ever without running out of memory. Its methods allocate nothing, so they still run then.
 */
final class CollectorWatch {
    private static final long WINDOW_MS = 20_000;
    private static final int BUSY_PERCENT = 85;

    /** One long collection may only mean that the process was paused in it. */
    private static final int LEAST_COLLECTIONS = 3;

    private long startMs;
    private long startCount;
    private long startBusyMs;

    CollectorWatch(long nowMs) {
        this.startMs = nowMs;
    }

    /** Takes the collectors' totals since the start of the process. */
    boolean isThrashing(long nowMs, long count, long busyMs) {
        long windowMs = nowMs - startMs;
        if (windowMs < WINDOW_MS) return false;
        boolean isThrashing =
                count - startCount >= LEAST_COLLECTIONS && 100 * (busyMs - startBusyMs) >= BUSY_PERCENT * windowMs;
        startMs = nowMs;
        startCount = count;
        startBusyMs = busyMs;
        return isThrashing;
    }

    /** Halts the process when it thrashes. An orderly stop would need memory. */
    static void start() {
        // A concurrent collector also reports the time that it works beside the program.
        GarbageCollectorMXBean[] collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(bean -> !bean.getName().matches(".*(Cycles|Concurrent).*"))
                .toArray(GarbageCollectorMXBean[]::new);
        byte[] lastWords =
                "dataswitch: the heap is full, so the node exits. Raise -Xmx in JAVA_OPTS.\n".getBytes(UTF_8);
        Thread thread = new Thread(() -> watch(collectors, lastWords), "dataswitch-collector-watch");
        thread.setDaemon(true);
        thread.start();
    }

    private static void watch(GarbageCollectorMXBean[] collectors, byte[] lastWords) {
        CollectorWatch watch = new CollectorWatch(NANOSECONDS.toMillis(System.nanoTime()));
        long count;
        long busyMs;
        do {
            LockSupport.parkNanos(SECONDS.toNanos(1));
            count = 0;
            busyMs = 0;
            for (GarbageCollectorMXBean collector : collectors) {
                count += collector.getCollectionCount();
                busyMs += collector.getCollectionTime();
            }
        } while (!watch.isThrashing(NANOSECONDS.toMillis(System.nanoTime()), count, busyMs));
        System.err.write(lastWords, 0, lastWords.length);
        Runtime.getRuntime().halt(Main.FAILED);
    }
}
