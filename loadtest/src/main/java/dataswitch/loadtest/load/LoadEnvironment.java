package dataswitch.loadtest.load;

import dataswitch.protocol.Endpoint;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** What a load test needs from outside: the ledger, the clock, the kernel's counters and the terminal. */
public interface LoadEnvironment {
    /** Returns the switch's ledger, or empty if it cannot be read. */
    Optional<LedgerSnapshot> ledger();

    /** Returns how many datagrams the kernel has discarded at each UDP socket of this machine. */
    Map<Endpoint, Long> kernelDrops();

    /** Shows a line of progress. It is called between two telegrams, so it must not block. */
    void progress(String line);

    boolean isInterrupted();

    /** Returns the folder in which the relative device paths of a fleet's links start. */
    default Path deviceFolder() {
        return Path.of("");
    }

    default long nowNs() {
        return System.nanoTime();
    }

    default void pause(long timeNs) {
        LockSupport.parkNanos(timeNs);
    }

    /** Returns the CPU time of the whole process, divided by the number of processors. */
    default long processorTimeNs() {
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElse(Duration.ZERO)
                        .toNanos()
                / Runtime.getRuntime().availableProcessors();
    }
}
