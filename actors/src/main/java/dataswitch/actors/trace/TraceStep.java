package dataswitch.actors.trace;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.protocol.Bytes;
import java.time.Instant;

/**
 * One line of a trace, or of the list of drops.
 *
 * @param size of the whole content, of which {@code telegram} may have only the start
 */
public record TraceStep(Instant time, Place place, TelegramDetails telegram, int size, TraceEvent event) {
    public static final int KEPT_BYTES = 512;

    public static TraceStep of(Instant time, Place place, TelegramDetails telegram, TraceEvent event) {
        Bytes content = telegram.content();
        return new TraceStep(time, place, telegram, content == null ? 0 : content.size(), event);
    }

    static TraceStep of(Instant time, Dropped dropped) {
        return of(
                time, dropped.place(), dropped.telegram(), new TraceEvent.Dropped(dropped.reason(), dropped.refusal()));
    }

    /** Returns a step that is safe to keep. The original content may be a slice of a buffer that is megabytes long. */
    TraceStep trimmed() {
        Bytes content = telegram.content();
        if (content == null) return this;
        Bytes start = Bytes.wrap(
                content.slice(0, Math.min(content.size(), KEPT_BYTES)).toArray());
        return new TraceStep(time, place, telegram.withContent(start), size, event);
    }
}
