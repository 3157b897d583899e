package dataswitch.streams.sms.smpp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what a centre delivers. An {@link IllegalArgumentException} from here never quotes the message. */
record SmppCodec(SmppSettings settings) {
    private static final int MAX_PARTS = 255;

    /** The character sets that SMPP has and the GSM network has not, by {@code data_coding}. */
    private static final Map<Integer, String> EAST_ASIAN =
            Map.of(0x05, "x-JIS0208", 0x0A, "ISO-2022-JP", 0x0D, "JIS_X0212-1990", 0x0E, "EUC-KR");

    /** {@code to} is null if the centre has left it out. */
    record Message(Msisdn from, @Nullable Msisdn to, int protocolId, Segment content) {}

    /** Returns the alphabet in which the centre expects a text that will be sent in the GSM alphabet. */
    Alphabet defaultAlphabet() {
        return switch (settings.defaultAlphabet()) {
            case GSM, GSM_PACKED -> Alphabet.GSM;
            case LATIN_1 -> Alphabet.LATIN_1;
            case ASCII -> Alphabet.ASCII;
        };
    }

    /** Returns null if the delivery cannot be a receipt. Its {@code data_coding} is often that of the message. */
    @Nullable
    SmppReceipt receipt(Delivery delivery) {
        Bytes data = userData(delivery, EnumSet.noneOf(Repair.class));
        String text = data.text(ISO_8859_1);
        // ASCII in UCS-2 is the same bytes with a zero beside each.
        boolean isUcs2 = text.startsWith("\0") || text.startsWith("\0", 1) || delivery.dataCoding() == 8;
        if (isUcs2) text = text.replace("\0", "");
        SmppReceipt plain = SmppReceipt.read(delivery, text, settings.receipts());
        if (!isPacked()
                || (plain != null && plain.quoted() != null && !plain.state().isEmpty())) return plain;
        return SmppReceipt.read(
                delivery, Gsm7.unpack(data, 0, data.size() * 8 / 7).text(ISO_8859_1), settings.receipts());
    }

    Message message(Delivery delivery, List<Msisdn> ownNumbers) {
        if (delivery.shortMessage().isEmpty()
                && delivery.tlvs().bytes(Tlvs.PAYLOAD).isEmpty()
                && delivery.tlvs().cutTag() == Tlvs.PAYLOAD) {
            throw new IllegalArgumentException("its message_payload is cut short");
        }
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        if (delivery.tlvs().isDamaged()) repairs.add(Repair.SKIPPED_PART);
        SmppNumbers numbers = new SmppNumbers(settings.countryCode());
        return new Message(
                numbers.calling(delivery.source(), repairs),
                numbers.called(delivery.destination(), ownNumbers, repairs),
                delivery.protocolId(),
                content(delivery, repairs).withRepairs(repairs));
    }

    /** The standard allows only one of {@code short_message} and {@code message_payload}, but centres fill both. */
    private static Bytes userData(Delivery delivery, Set<Repair> repairs) {
        Bytes text = delivery.shortMessage();
        Bytes payload = delivery.tlvs().bytes(Tlvs.PAYLOAD);
        if (text.isEmpty() || payload.isEmpty()) return text.isEmpty() ? payload : text;
        Bytes longer = payload.size() > text.size() ? payload : text;
        Bytes shorter = payload.size() > text.size() ? text : payload;
        if (longer.slice(0, shorter.size()).equals(shorter)) return longer;
        if (delivery.hasHeader() && text.size() == 1 + text.at(0)) return text.concat(payload);
        repairs.add(Repair.SKIPPED_PART);
        return longer;
    }

    private Segment content(Delivery delivery, Set<Repair> repairs) {
        Alphabet alphabet = alphabetOf(delivery.dataCoding(), repairs);
        Bytes data = userData(delivery, repairs);
        boolean hasHeader = delivery.hasHeader();
        Segment read;
        if (alphabet == Alphabet.GSM && isPacked()) {
            // The PDU has no length in septets, so seven spare bits are assumed to be padding.
            boolean padded = data.size() % 7 == 0
                    && !data.isEmpty()
                    && (data.at(data.size() - 1) >> 1 == 0 || data.at(data.size() - 1) >> 1 == '\r');
            read = Segment.unpack(alphabet, hasHeader, data, data.size() * 8 / 7 - (padded ? 1 : 0));
        } else {
            read = Segment.read(alphabet, hasHeader, data);
        }
        String charset = EAST_ASIAN.get(delivery.dataCoding());
        if (charset != null) read = inUcs2(read, Charset.forName(charset), repairs);
        return read.withDefaults(part(delivery.tlvs(), repairs), ports(delivery.tlvs()));
    }

    private static Segment inUcs2(Segment read, Charset charset, Set<Repair> repairs) {
        String text = read.units().text(charset);
        if (text.indexOf(0xFFFD) >= 0) repairs.add(Repair.REPLACED_CHARACTERS);
        return new Segment(Alphabet.UCS_2, read.header(), Bytes.wrap(text.getBytes(UTF_16BE)));
    }

    /** A part that cannot be placed is delivered by itself. */
    private static Optional<UserHeader.Part> part(Tlvs tlvs, Set<Repair> repairs) {
        UserHeader.Part part = new UserHeader.Part(
                tlvs.number(Tlvs.SAR_REFERENCE, Integer.MAX_VALUE).orElse(0),
                tlvs.number(Tlvs.SAR_TOTAL, MAX_PARTS).orElse(0),
                tlvs.number(Tlvs.SAR_NUMBER, MAX_PARTS).orElse(0));
        if (!part.isValid() && Math.max(part.total(), part.number()) > 1) repairs.add(Repair.SKIPPED_PART);
        return Optional.of(part).filter(UserHeader.Part::isValid);
    }

    private static Optional<UserHeader.Ports> ports(Tlvs tlvs) {
        return tlvs.number(Tlvs.DESTINATION_PORT, 0xFFFF).stream()
                .mapToObj(port -> new UserHeader.Ports(
                        port, tlvs.number(Tlvs.SOURCE_PORT, 0xFFFF).orElse(0)))
                .findAny();
    }

    /** Values that SMPP leaves open are read as a GSM data coding scheme. */
    private Alphabet alphabetOf(int dataCoding, Set<Repair> repairs) {
        if (EAST_ASIAN.containsKey(dataCoding)) return Alphabet.BINARY;
        Alphabet alphabet = switch (dataCoding) {
            case 1 -> Alphabet.ASCII;
            case 2, 4 -> Alphabet.BINARY;
            case 3 -> Alphabet.LATIN_1;
            case 6 -> Alphabet.CYRILLIC;
            case 7 -> Alphabet.HEBREW;
            default -> Alphabet.ofScheme(dataCoding);
        };
        boolean isReserved = (dataCoding > 8 && dataCoding < 0x10) || (dataCoding >= 0x80 && dataCoding < 0xC0);
        if (alphabet == null || isReserved) repairs.add(Repair.GUESSED_CHARSET);
        // We cannot expand a compressed message, but its receiver may.
        if (alphabet == null) return Alphabet.BINARY;
        return alphabet == Alphabet.GSM ? defaultAlphabet() : alphabet;
    }

    private boolean isPacked() {
        return settings.defaultAlphabet() == SmppSettings.DefaultAlphabet.GSM_PACKED;
    }
}
