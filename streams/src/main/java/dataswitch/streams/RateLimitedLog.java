package dataswitch.streams;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs at most one warning a minute for one source. The next warning says how many were suppressed. */
public final class RateLimitedLog {
    private static final long MIN_INTERVAL_NS = MINUTES.toNanos(1);

    private final Logger log;
    private final LongSupplier clockNs;
    private long nextAllowedNs;
    private long suppressed;

    public RateLimitedLog(Class<?> source, LongSupplier clockNs) {
        this.log = LoggerFactory.getLogger(source);
        this.clockNs = clockNs;
        this.nextAllowedNs = clockNs.getAsLong();
    }

    public void warn(Supplier<String> message) {
        write(message, null);
    }

    /** Logs a fault of our own as an error, with its stack trace. */
    public void bug(String message, Throwable cause) {
        write(() -> message, cause);
    }

    private synchronized void write(Supplier<String> message, @Nullable Throwable cause) {
        long nowNs = clockNs.getAsLong();
        if (nowNs - nextAllowedNs < 0) {
            suppressed++;
            return;
        }
        String text = message.get() + (suppressed == 0 ? "" : " (and " + suppressed + " more since the last warning)");
        if (cause == null) log.warn("{}", text);
        else log.error("{}", text, cause);
        nextAllowedNs = nowNs + MIN_INTERVAL_NS;
        suppressed = 0;
    }
}
