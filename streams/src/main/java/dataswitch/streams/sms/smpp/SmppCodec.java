package dataswitch.streams.sms.smpp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.sms.SmsReceipts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import org.jsmpp.PDUStringException;
import org.jsmpp.bean.DataSm;
import org.jsmpp.bean.DeliverSm;
import org.jsmpp.bean.OptionalParameter;
import org.jsmpp.util.DefaultComposer;
import org.jsmpp.util.DefaultDecomposer;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes short messages as the bodies of PDUs, with jSMPP. */
record SmppCodec(SmppSettings settings) {
    private static final int HAS_HEADER = 0x40;
    private static final int TYPE = 0x3C;
    private static final int RECEIPT = 0x04;
    private static final int TON_NATIONAL = 2;
    private static final int TON_NAME = 5;

    private static final int RECEIPTED_ID = 0x001E;
    private static final int SOURCE_PORT = 0x020A;
    private static final int DESTINATION_PORT = 0x020B;
    private static final int SAR_REFERENCE = 0x020C;
    private static final int SAR_TOTAL = 0x020E;
    private static final int SAR_NUMBER = 0x020F;
    private static final int PAYLOAD = 0x0424;
    private static final int STATE = 0x0427;

    /** Indexed by {@code message_state}, and spelled as in the text of a receipt. */
    private static final List<String> STATES =
            List.of("", "ENROUTE", "DELIVRD", "EXPIRED", "DELETED", "UNDELIV", "ACCEPTD", "UNKNOWN", "REJECTD");

    private static final Pattern ID = Pattern.compile("(?i)\\bid:\\s*([^\\s\\x00]{1,64})");
    private static final Pattern STAT = Pattern.compile("(?i)\\bstat:\\s*(\\w{1,20})");

    /** What a {@code deliver_sm} or a {@code data_sm} holds. */
    sealed interface Incoming {}

    record Message(@Nullable Msisdn from, @Nullable Msisdn to, Segment content) implements Incoming {}

    record Receipt(String id, String handset, SmsReceipts.Outcome outcome) implements Incoming {}

    /** An acknowledgement, or a receipt that is not final. */
    record Notice() implements Incoming {}

    private record Fields(
            String source,
            int sourceTon,
            String destination,
            int esmClass,
            int dataCoding,
            Bytes content,
            Map<Integer, Bytes> options) {
        OptionalInt number(int tag) {
            Bytes value = options.get(tag);
            return value == null || value.size() > 2
                    ? OptionalInt.empty()
                    : OptionalInt.of(value.number(0, value.size()));
        }
    }

    /** Returns the alphabet in which the centre expects a text that will be sent in the GSM alphabet. */
    Alphabet defaultAlphabet() {
        return switch (settings.defaultAlphabet()) {
            case GSM, GSM_PACKED -> Alphabet.GSM;
            case LATIN_1 -> Alphabet.LATIN_1;
            case ASCII -> Alphabet.ASCII;
        };
    }

    /** Throws {@link IllegalArgumentException} for a malformed PDU. The exception does not quote the message. */
    Incoming read(Pdu pdu) {
        Fields fields = fields(pdu);
        if ((fields.esmClass & TYPE) != 0) return (fields.esmClass & TYPE) == RECEIPT ? receipt(fields) : new Notice();
        String code = settings.countryCode();
        return new Message(
                fields.sourceTon == TON_NATIONAL
                        ? Msisdn.parseNational(fields.source, code)
                        : Msisdn.parse(fields.source, code),
                Msisdn.parse(fields.destination, code),
                content(fields));
    }

    private static Fields fields(Pdu pdu) {
        try {
            if (pdu.command() == Pdu.DATA_SM) {
                DataSm it = DefaultDecomposer.getInstance().dataSm(pdu.bytes().toArray());
                return fields(
                        it.getSourceAddr(),
                        it.getSourceAddrTon(),
                        it.getDestAddress(),
                        it.getEsmClass(),
                        it.getDataCoding(),
                        null,
                        it.getOptionalParameters());
            }
            DeliverSm it = DefaultDecomposer.getInstance().deliverSm(pdu.bytes().toArray());
            return fields(
                    it.getSourceAddr(),
                    it.getSourceAddrTon(),
                    it.getDestAddress(),
                    it.getEsmClass(),
                    it.getDataCoding(),
                    it.getShortMessage(),
                    it.getOptionalParameters());
        } catch (PDUStringException | RuntimeException e) {
            throw new IllegalArgumentException("a field of the PDU is too long or cut short", e);
        }
    }

    private static Fields fields(
            @Nullable String source,
            int ton,
            @Nullable String destination,
            int esmClass,
            int dataCoding,
            byte @Nullable [] content,
            OptionalParameter @Nullable [] tlvs) {
        Map<Integer, Bytes> options = new HashMap<>();
        for (OptionalParameter tlv : requireNonNullElse(tlvs, new OptionalParameter[0])) {
            options.put(tlv.tag & 0xFFFF, Bytes.wrap(tlv.serialize()).drop(4));
        }
        return new Fields(
                requireNonNullElse(source, ""),
                ton,
                requireNonNullElse(destination, ""),
                esmClass & 0xFF,
                dataCoding & 0xFF,
                content == null || content.length == 0
                        ? options.getOrDefault(PAYLOAD, Bytes.EMPTY)
                        : Bytes.wrap(content),
                options);
    }

    private static Incoming receipt(Fields fields) {
        String text = fields.content.text(ISO_8859_1);
        Optional<String> id = Optional.ofNullable(fields.options.get(RECEIPTED_ID))
                .map(value -> value.text(ISO_8859_1).replace("\0", ""))
                .or(() -> first(ID, text));
        String state = fields.number(STATE).stream()
                .filter(code -> code < STATES.size())
                .mapToObj(STATES::get)
                .findAny()
                .or(() -> first(STAT, text))
                .orElse("")
                .toUpperCase(Locale.ROOT);
        if (id.isEmpty()
                || Set.of("", "ENROUTE", "ACCEPTD", "ACCEPTED", "BUFFRED").contains(state)) {
            return new Notice();
        }
        return new Receipt(id.get(), fields.source, new SmsReceipts.Outcome(state.startsWith("DELIV"), state));
    }

    private static Optional<String> first(Pattern field, String text) {
        return field.matcher(text).results().map(match -> match.group(1)).findFirst();
    }

    private Segment content(Fields fields) {
        Alphabet alphabet = alphabetOf(fields.dataCoding);
        Bytes data = fields.content;
        boolean hasHeader = (fields.esmClass & HAS_HEADER) != 0;
        Segment read;
        if (alphabet == Alphabet.GSM && isPacked()) {
            // The PDU has no length in septets, so seven spare bits are assumed to be padding.
            boolean padded = data.size() % 7 == 0
                    && !data.isEmpty()
                    && (data.at(data.size() - 1) >> 1 == 0 || data.at(data.size() - 1) >> 1 == '\r');
            read = Segment.unpack(alphabet, hasHeader, data, data.size() * 8 / 7 - (padded ? 1 : 0));
        } else {
            read = new Segment(
                    alphabet,
                    hasHeader ? UserHeader.decode(data) : UserHeader.NONE,
                    data.drop(hasHeader ? UserHeader.sizeAt(data) : 0));
        }
        Optional<UserHeader.Part> part = Optional.of(new UserHeader.Part(
                        fields.number(SAR_REFERENCE).orElse(0),
                        fields.number(SAR_TOTAL).orElse(0),
                        fields.number(SAR_NUMBER).orElse(0)))
                .filter(UserHeader.Part::isValid);
        Optional<UserHeader.Ports> ports = fields.number(DESTINATION_PORT).stream()
                .mapToObj(port ->
                        new UserHeader.Ports(port, fields.number(SOURCE_PORT).orElse(0)))
                .findAny();
        return new Segment(
                alphabet,
                new UserHeader(
                        read.header().part().or(() -> part),
                        read.header().ports().or(() -> ports)),
                read.units());
    }

    private Alphabet alphabetOf(int dataCoding) {
        Alphabet alphabet = switch (dataCoding) {
            case 1 -> Alphabet.ASCII;
            case 2, 4 -> Alphabet.BINARY;
            case 3 -> Alphabet.LATIN_1;
            case 6 -> Alphabet.CYRILLIC;
            case 7 -> Alphabet.HEBREW;
            default -> dataCoding == 0 || dataCoding == 8 || dataCoding >= 0x10 ? Alphabet.ofScheme(dataCoding) : null;
        };
        if (alphabet == null) throw new IllegalArgumentException("data_coding " + dataCoding + " is not known");
        return alphabet == Alphabet.GSM ? defaultAlphabet() : alphabet;
    }

    private boolean isPacked() {
        return settings.defaultAlphabet() == SmppSettings.DefaultAlphabet.GSM_PACKED;
    }

    /** Returns the body of a {@code submit_sm}. */
    Bytes submit(Optional<Msisdn> from, Msisdn to, Segment part, boolean wantsReceipt) {
        boolean inHeader = settings.longMessages() == SmppSettings.LongMessages.UDH;
        Segment sent = inHeader ? part : new Segment(part.alphabet(), UserHeader.NONE, part.units());
        Bytes content = userData(sent);
        List<OptionalParameter> options = inHeader ? new ArrayList<>() : options(part.header());
        if (part.split(0).size() > 1) {
            options.add(option(PAYLOAD, content));
            content = Bytes.EMPTY;
        }
        Msisdn source = from.orElse(new Msisdn(""));
        int dataCoding = part.alphabet() == Alphabet.GSM ? 0 : part.alphabet() == Alphabet.UCS_2 ? 8 : 4;
        try {
            byte[] pdu = new DefaultComposer()
                    .submitSm(
                            1,
                            "",
                            ton(source),
                            npi(source),
                            source.text(),
                            ton(to),
                            npi(to),
                            to.text(),
                            (byte) (sent.header().equals(UserHeader.NONE) ? 0 : HAS_HEADER),
                            (byte) 0,
                            (byte) 0,
                            "",
                            "",
                            (byte) (wantsReceipt ? 1 : 0),
                            (byte) 0,
                            (byte) dataCoding,
                            (byte) 0,
                            content.toArray(),
                            options.toArray(OptionalParameter[]::new));
            return Bytes.wrap(pdu).drop(Pdu.HEADER_BYTES);
        } catch (PDUStringException e) {
            throw new IllegalArgumentException("an address is too long", e);
        }
    }

    private Bytes userData(Segment part) {
        if (part.alphabet() != Alphabet.GSM) return part.pack();
        if (isPacked()) {
            // The centre cannot tell seven spare bits from an @, so pad with a carriage return, as USSD does.
            return new Segment(
                            Alphabet.GSM,
                            part.header(),
                            part.packedLength() % 8 == 7 ? part.units().concat(Bytes.of('\r')) : part.units())
                    .pack();
        }
        return part.header()
                .encode()
                .concat(requireNonNull(defaultAlphabet().units(requireNonNull(Gsm7.fromSeptets(part.units())))));
    }

    private static List<OptionalParameter> options(UserHeader header) {
        List<OptionalParameter> options = new ArrayList<>();
        header.part()
                .ifPresent(part -> options.addAll(List.of(
                        option(SAR_REFERENCE, Bytes.bigEndian(part.reference(), 2)),
                        option(SAR_TOTAL, Bytes.of(part.total())),
                        option(SAR_NUMBER, Bytes.of(part.number())))));
        header.ports()
                .ifPresent(ports -> options.addAll(List.of(
                        option(SOURCE_PORT, Bytes.bigEndian(ports.source(), 2)),
                        option(DESTINATION_PORT, Bytes.bigEndian(ports.destination(), 2)))));
        return options;
    }

    private static OptionalParameter option(int tag, Bytes value) {
        return new OptionalParameter.OctetString((short) tag, value.toArray());
    }

    private static byte ton(Msisdn address) {
        return (byte) (address.isInternational() ? 1 : address.isNumber() ? 0 : TON_NAME);
    }

    private static byte npi(Msisdn address) {
        return (byte) (address.isInternational() ? 1 : 0);
    }
}
