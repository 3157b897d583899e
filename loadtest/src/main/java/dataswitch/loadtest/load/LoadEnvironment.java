package dataswitch.loadtest.load;

import dataswitch.protocol.Endpoint;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** What a load test needs of the machine and of its user. */
public interface LoadEnvironment {
    /** The switch's ledger, if it can be read. */
    Optional<LedgerSnapshot> ledger();

    /** The datagrams that the kernel has discarded at each UDP socket of this machine. */
    Map<Endpoint, Long> kernelDrops();

    /** It is called between two telegrams, and so must not wait. */
    void progress(String line);

    boolean isInterrupted();

    default long nowNs() {
        return System.nanoTime();
    }

    default void pause(long timeNs) {
        LockSupport.parkNanos(timeNs);
    }

    /** That of the whole process, divided by the number of processors. */
    default long processorTimeNs() {
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElse(Duration.ZERO)
                        .toNanos()
                / Runtime.getRuntime().availableProcessors();
    }
}
