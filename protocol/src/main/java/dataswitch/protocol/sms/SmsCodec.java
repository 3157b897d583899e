package dataswitch.protocol.sms;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads and writes the PDUs of a modem, starting at the SMSC field. */
public final class SmsCodec {
    private static final int HAS_HEADER = 0x40;
    private static final int WANTS_REPORT = 0x20;
    private static final String DIGITS = "0123456789*#abc";

    private Bytes rest;
    private boolean isAddressRepaired;

    private SmsCodec(Bytes pdu) {
        this.rest = pdu;
    }

    /** Throws {@link IllegalArgumentException} with the cause if the bytes are not a valid PDU. */
    public static SmsPdu decode(Bytes pdu) {
        return new SmsCodec(pdu).read();
    }

    /** Returns an SMS-SUBMIT for the SIM's own SMS centre. The length for {@code AT+CMGS} is one byte less. */
    public static Bytes submit(Msisdn to, Segment content, boolean wantsReport) {
        StringBuilder digits = new StringBuilder();
        String padded = to.text() + "F";
        for (int i = 0; i + 1 < padded.length(); i += 2) {
            digits.append(padded.charAt(i + 1)).append(padded.charAt(i));
        }
        int first = 1 | (content.header().equals(UserHeader.NONE) ? 0 : HAS_HEADER) | (wantsReport ? WANTS_REPORT : 0);
        int dcs = content.alphabet() == Alphabet.GSM ? 0 : content.alphabet() == Alphabet.UCS_2 ? 8 : 4;
        return Bytes.of(0, first, 0, to.text().length(), to.isInternational() ? 0x91 : 0x81)
                .concat(Bytes.hex(digits.toString()))
                .concat(Bytes.of(0, dcs, content.packedLength()))
                .concat(content.pack());
    }

    private SmsPdu read() {
        take(octet());
        int first = octet();
        return switch (first & 3) {
            case 1 -> submitted(first);
            case 2 -> statusReport();
            default -> deliver(first); // Also the reserved type 3 (TS 23.040, 9.2.3.1).
        };
    }

    private SmsPdu deliver(int first) {
        SmsPdu.Party source = party();
        int protocolId = octet();
        int dcs = octet();
        Optional<Instant> time = time();
        Segment content = content(first, dcs);
        return new SmsPdu.Deliver(
                source,
                protocolId,
                dcs,
                time,
                isAddressRepaired ? content.withRepairs(Set.of(Repair.REPAIRED_ADDRESS)) : content);
    }

    private SmsPdu submitted(int first) {
        int reference = octet();
        SmsPdu.Party destination = party();
        int dcs = take(2).at(1);
        int validity = first & 0x18;
        take(validity == 0 ? 0 : validity == 0x10 ? 1 : 7);
        return new SmsPdu.Submit(reference, destination, dcs, content(first, dcs));
    }

    private SmsPdu statusReport() {
        int reference = octet();
        SmsPdu.Party destination = party();
        Optional<Instant> time = time();
        take(7);
        return new SmsPdu.StatusReport(reference, destination, time, octet());
    }

    private Segment content(int first, int dcs) {
        Alphabet alphabet = Alphabet.ofScheme(dcs);
        int length = octet();
        // We cannot expand a compressed message, but its receiver may.
        Segment content =
                Segment.unpack(requireNonNullElse(alphabet, Alphabet.BINARY), (first & HAS_HEADER) != 0, rest, length);
        return alphabet == null || Alphabet.isReserved(dcs)
                ? content.withRepairs(Set.of(Repair.GUESSED_CHARSET))
                : content;
    }

    private SmsPdu.Party party() {
        int count = octet();
        int type = octet();
        Bytes packed = take((count + 1) / 2);
        if ((type & 0x70) == 0x50) return new SmsPdu.Party(name(packed, count), type);
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            int digit = (packed.at(i / 2) >> (4 * (i % 2))) & 0xF;
            if (digit < DIGITS.length()) text.append(DIGITS.charAt(digit));
        }
        return new SmsPdu.Party(text.toString(), type);
    }

    /** A name's length is in half bytes. Some centres round it up to whole bytes, and some round it down. */
    private String name(Bytes packed, int halfBytes) {
        int declared = halfBytes * 4 / 7;
        boolean isRoundedDown = (7 * declared + 3) / 4 < halfBytes;
        Bytes septets = Gsm7.unpack(packed, 0, isRoundedDown ? packed.size() * 8 / 7 : declared);
        // Seven letters leave seven bits of their last byte, which are filled with zeros or a carriage return.
        String name = requireNonNull(Gsm7.fromSeptets(septets));
        boolean isPadded = septets.size() % 8 == 0 && (name.endsWith("@") || name.endsWith("\r"));
        isAddressRepaired = isPadded || septets.size() != declared;
        return isPadded ? name.substring(0, name.length() - 1) : name;
    }

    private Optional<Instant> time() {
        Bytes stamp = take(7);
        int[] parts = IntStream.range(0, 6).map(i -> swapped(stamp.at(i))).toArray();
        int quarters = swapped(stamp.at(6) & ~0x08) * ((stamp.at(6) & 0x08) == 0 ? 1 : -1);
        try {
            return Optional.of(LocalDateTime.of(2000 + parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
                    .toInstant(ZoneOffset.ofTotalSeconds(900 * quarters)));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static int swapped(int octet) {
        return 10 * (octet & 0xF) + (octet >> 4);
    }

    private int octet() {
        return take(1).at(0);
    }

    private Bytes take(int count) {
        if (count > rest.size()) throw new IllegalArgumentException("the PDU is cut short");
        Bytes taken = rest.slice(0, count);
        rest = rest.drop(count);
        return taken;
    }
}
