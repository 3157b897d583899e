package dataswitch.actors.trace;

import dataswitch.protocol.Bytes;
import java.time.Instant;

/**
 * One event in a telegram's journey.
 *
 * @param size of the whole content, of which the subject may have only the start
 */
public record TraceStep(Instant time, Place place, TracedTelegram subject, int size, TraceEvent event) {
    public static final int KEPT_BYTES = 512;

    /** A gateway, or a link that could name none. {@code label} is as in the metrics. */
    public record Place(String label, int gateway) {
        public static final int NO_GATEWAY = -1;
    }

    /** A copy that is safe to keep: the content is a slice of a buffer that may be megabytes long. */
    TraceStep trimmed() {
        Bytes content = subject.content();
        if (content == null) return this;
        Bytes start = Bytes.wrap(
                content.slice(0, Math.min(content.size(), KEPT_BYTES)).toArray());
        return new TraceStep(
                time,
                place,
                new TracedTelegram(subject.journey(), subject.source(), subject.destination(), start),
                size,
                event);
    }
}
