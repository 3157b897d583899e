package dataswitch.protocol.tetra.format;

import dataswitch.protocol.Bytes;
import java.time.Instant;

/** Type 4 with the telegram's own bytes after the PI, or after the SDS-TL header. */
public record RawFormat(int maxBytes) implements SdsFormat {
    @Override
    public Composition compose(Bytes telegram, int longReference, Instant now) {
        return telegram.size() > maxBytes ? Unfit.TOO_LONG : Payloads.of(telegram);
    }
}
