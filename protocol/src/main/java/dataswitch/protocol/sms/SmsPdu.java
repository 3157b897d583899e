package dataswitch.protocol.sms;

import dataswitch.protocol.Msisdn;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a modem in PDU mode reads and writes. */
public sealed interface SmsPdu {
    /** An address as it was sent. */
    record Party(String text, int type) {
        private static final int INTERNATIONAL = 0x10;
        private static final int NATIONAL = 0x20;

        public @Nullable Msisdn subscriber(String countryCode) {
            return (type & 0x70) == NATIONAL
                    ? Msisdn.parseNational(text, countryCode)
                    : Msisdn.parse(toString(), countryCode);
        }

        @Override
        public String toString() {
            return (type & 0x70) == INTERNATIONAL ? "+" + text : text;
        }
    }

    /** SMS-DELIVER. {@code time} is empty if the centre's timestamp is invalid. */
    record Deliver(Party source, int protocolId, int dcs, Optional<Instant> time, Segment content) implements SmsPdu {
        /** The protocol identifier of a message that only tests whether a phone is on. Nobody may be shown it. */
        public static final int TYPE_0 = 0x40;

        public Deliver(Party source, int dcs, Optional<Instant> time, Segment content) {
            this(source, 0, dcs, time, content);
        }
    }

    /** SMS-SUBMIT. */
    record Submit(int reference, Party destination, int dcs, Segment content) implements SmsPdu {}

    /** SMS-STATUS-REPORT. A status below 0x20 is success, 0x20 to 0x3F is not yet final, and the others are failure. */
    record StatusReport(int reference, Party destination, Optional<Instant> time, int status) implements SmsPdu {}
}
