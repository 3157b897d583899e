package dataswitch.protocol.location;

import dataswitch.protocol.Bytes;
import java.time.Instant;

/**
 * Unpacks one format of location report. A vendor's jar names its class in {@code META-INF/services}, and the class
 * needs a public constructor without arguments. Each gateway has an instance of its own.
 */
public interface LocationHandler {
    /** What a gateway's {@code handler} setting calls it. */
    String name();

    /** Reads one telegram. {@code arrived} stands in for a time that the format leaves out. */
    Reading read(Bytes telegram, Instant arrived);
}
