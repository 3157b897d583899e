package dataswitch.node;

import static java.util.concurrent.TimeUnit.MINUTES;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;

/** Limits the warnings of libraries, so that a peer cannot fill the log by sending bad requests. */
public final class LibraryWarnings extends TurboFilter {
    private static final int PER_MINUTE = 20;

    /**
     * Pekko's warnings that come with every clean stop of a node. The node itself says who has left or does not answer,
     * and the messages that a hand-off drops are never telegrams.
     */
    private static final Pattern NOISE =
            Pattern.compile("Upstream failed, cause: StreamTcpException|Dropping \\[\\d+] buffered messages to shard");

    private record Minute(long startNs, long warnings) {}

    /** Keyed by logger name. These are class names, so the map stays small. */
    private final Map<String, Minute> minutes = new ConcurrentHashMap<>();

    private final LongSupplier clockNs;

    public LibraryWarnings() {
        this(System::nanoTime);
    }

    LibraryWarnings(LongSupplier clockNs) {
        this.clockNs = clockNs;
    }

    @Override
    public FilterReply decide(
            @Nullable Marker marker,
            Logger logger,
            Level level,
            @Nullable String format,
            Object @Nullable [] arguments,
            @Nullable Throwable cause) {
        // Without a format, the caller only asks whether warnings are on.
        if (!level.equals(Level.WARN) || format == null || logger.getName().startsWith("dataswitch")) {
            return FilterReply.NEUTRAL;
        }
        if (!level.isGreaterOrEqual(logger.getEffectiveLevel())) return FilterReply.NEUTRAL;
        if (NOISE.matcher(format + Arrays.toString(arguments)).find()) return FilterReply.DENY;
        long count = count(logger.getName());
        if (count == PER_MINUTE + 1) {
            logger.getLoggerContext()
                    .getLogger(LibraryWarnings.class)
                    .warn("further warnings of {} are left out for up to a minute", logger.getName());
        }
        return count > PER_MINUTE ? FilterReply.DENY : FilterReply.NEUTRAL;
    }

    private long count(String source) {
        long nowNs = clockNs.getAsLong();
        return minutes.compute(
                        source,
                        (name, minute) -> minute == null || nowNs - minute.startNs >= MINUTES.toNanos(1)
                                ? new Minute(nowNs, 1)
                                : new Minute(minute.startNs, minute.warnings + 1))
                .warnings;
    }
}
