package dataswitch.protocol.location;

import dataswitch.protocol.Bytes;
import java.time.Instant;

/**
 * Decodes one format of location report. Vendors implement this interface to add a format.
 *
 * <p>The vendor's jar names the class in {@code META-INF/services}, and the class needs a public constructor without
 * arguments. Each gateway gets its own instance.
 *
 * <p>If {@link #read} throws, or takes longer than {@code handler-time}, the switch drops the telegram as {@code
 * handler-failed}.
 */
public interface LocationHandler {
    /** Returns the name by which a gateway's {@code handler} setting selects this handler. */
    String name();

    /**
     * Decodes one telegram.
     *
     * @param arrived when the telegram reached the switch. Use it as the report's time if the format has no time.
     * @return the reports in the telegram, or {@link Reading.Unreadable} if the telegram is not in this format
     */
    Reading read(Bytes telegram, Instant arrived);
}
