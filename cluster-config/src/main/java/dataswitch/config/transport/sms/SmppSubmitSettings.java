package dataswitch.config.transport.sms;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a provider wants in each {@code submit_sm}.
 *
 * @param defaultSender the sender for a gateway that has no number
 * @param validity how long the centre may try to deliver; empty leaves that to the centre
 */
public record SmppSubmitSettings(
        String serviceType,
        Optional<Msisdn> defaultSender,
        NumberType source,
        NumberType destination,
        NumberFormat destinationFormat,
        MessagingMode mode,
        int priority,
        Optional<Duration> validity,
        List<Tlv> tlvs) {

    /** The type of number (TON) and the numbering plan (NPI). An empty value is chosen from the number. */
    public record NumberType(Optional<Integer> ton, Optional<Integer> npi) {}

    /** How 27831234567 is written: like that, +27831234567, 831234567 or 0831234567. */
    public enum NumberFormat {
        INTERNATIONAL,
        PLUS,
        NATIONAL,
        LEADING_ZERO
    }

    /** The lowest two bits of {@code esm_class}. */
    public enum MessagingMode {
        DEFAULT,
        DATAGRAM,
        FORWARD,
        STORE_AND_FORWARD
    }

    /** An optional parameter of the provider's own. */
    public record Tlv(int tag, Bytes value) {
        /** The value may be a key to the account. */
        @Override
        public String toString() {
            return "TLV 0x" + Integer.toHexString(tag);
        }
    }
}
