package dataswitch.protocol.tetra.format;

import dataswitch.protocol.Bytes;
import java.time.Instant;
import java.util.List;

/** One gateway's way of laying a telegram out. */
public sealed interface SdsFormat permits RawFormat, FixedFormat, StatusFormat, TextFormat, CallOutFormat {
    /** {@code longReference} ties the parts of a long message together. */
    Composition compose(Bytes telegram, int longReference, Instant now);

    /** The outcome of laying a telegram out. */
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
