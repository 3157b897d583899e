package dataswitch.protocol.tetra.format;

import dataswitch.protocol.Bytes;
import java.time.Instant;
import java.util.List;

/** How a gateway encodes a telegram as short data. */
public sealed interface SdsFormat permits RawFormat, FixedFormat, StatusFormat, TextFormat, CallOutFormat {
    /** Encodes a telegram. {@code longReference} is the reference that all parts of a long message share. */
    Composition compose(Bytes telegram, int longReference, Instant now);

    /** The result of encoding a telegram. */
    sealed interface Composition {}

    /** One payload for each message. There are several only for a long text. */
    record Payloads(List<Bytes> all) implements Composition {
        static Payloads of(Bytes only) {
            return new Payloads(List.of(only));
        }
    }

    /** Why a telegram cannot be sent in a format. */
    enum Unfit implements Composition {
        TOO_LONG,
        WRONG_LENGTH,
        NOT_TEXT,
        NOT_A_STATUS,
        NOT_A_CALL_OUT
    }
}
