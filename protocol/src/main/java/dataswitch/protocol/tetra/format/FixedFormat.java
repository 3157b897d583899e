package dataswitch.protocol.tetra.format;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsType;
import java.time.Instant;

/** A status or a message of types 1 to 3. The telegram is exactly the message's bytes. */
public record FixedFormat(SdsType type) implements SdsFormat {
    @Override
    public Composition compose(Bytes telegram, int longReference, Instant now) {
        if (telegram.size() != type.fixedBytes()) {
            return telegram.size() > type.fixedBytes() ? Unfit.TOO_LONG : Unfit.WRONG_LENGTH;
        }
        // An application must not be able to forge a delivery report.
        return type == SdsType.STATUS && SdsCodec.isShortReport(telegram.number(0, 2))
                ? Unfit.NOT_A_STATUS
                : Payloads.of(telegram);
    }
}
