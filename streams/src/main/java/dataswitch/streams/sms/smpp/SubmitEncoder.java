package dataswitch.streams.sms.smpp;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.transport.sms.SmppSubmitSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import java.time.Duration;
import java.util.Optional;

/** Encodes a short message as the body of a {@code submit_sm}. */
record SubmitEncoder(SmppSettings settings) {
    private static final int NPI_UNKNOWN = 0;
    private static final int NPI_E164 = 1;

    Bytes encode(Optional<Msisdn> from, Msisdn to, Segment part, boolean wantsReceipt) {
        SmppSubmitSettings wanted = settings.submits();
        boolean inHeader = settings.longMessages() == SmppSettings.LongMessages.UDH;
        Segment sent = inHeader ? part : new Segment(part.alphabet(), UserHeader.NONE, part.units());
        Bytes content = userData(sent);
        Bytes tlvs = inHeader ? Bytes.EMPTY : tlvs(part.header());
        if (part.split(0).size() > 1) {
            tlvs = tlvs.concat(Tlvs.encode(Tlvs.PAYLOAD, content));
            content = Bytes.EMPTY;
        }
        for (SmppSubmitSettings.Tlv tlv : wanted.tlvs()) tlvs = tlvs.concat(Tlvs.encode(tlv.tag(), tlv.value()));
        int esmClass = mode() | (sent.header().equals(UserHeader.NONE) ? 0 : Delivery.HAS_HEADER);
        int dataCoding = part.alphabet() == Alphabet.GSM ? 0 : part.alphabet() == Alphabet.UCS_2 ? 8 : 4;
        return string(wanted.serviceType())
                .concat(source(from.or(wanted::defaultSender).orElse(new Msisdn(""))))
                .concat(destination(to))
                // The zeros are protocol_id and an empty schedule_delivery_time.
                .concat(Bytes.of(esmClass, 0, wanted.priority(), 0))
                .concat(string(
                        wanted.validity().map(SubmitEncoder::relativeTime).orElse("")))
                // The zeros are replace_if_present_flag and sm_default_msg_id.
                .concat(Bytes.of(wantsReceipt ? 1 : 0, 0, dataCoding, 0, content.size()))
                .concat(content)
                .concat(tlvs);
    }

    private int mode() {
        return switch (settings.submits().mode()) {
            case DEFAULT -> 0;
            case DATAGRAM -> 1;
            case FORWARD -> 2;
            case STORE_AND_FORWARD -> 3;
        };
    }

    /** The form is YYMMDDhhmmss000R. */
    private static String relativeTime(Duration time) {
        // A leading 1 keeps the zeros.
        long digits = 1_000_000_000_000L
                + time.toDays() * 1_000_000
                + time.toHoursPart() * 10_000L
                + time.toMinutesPart() * 100L
                + time.toSecondsPart();
        return Long.toString(digits).substring(1) + "000R";
    }

    /** A name keeps its own type, so that gateways with names and with numbers can share a link. */
    private Bytes source(Msisdn sender) {
        if (!sender.isNumber()) {
            return Bytes.of(Delivery.Party.NAME, NPI_UNKNOWN).concat(string(sender.text()));
        }
        return address(settings.submits().source(), tonOf(sender), sender, sender.text());
    }

    private Bytes destination(Msisdn to) {
        SmppSubmitSettings.NumberType type = settings.submits().destination();
        if (!to.isInternational()) return address(type, Delivery.Party.UNKNOWN, to, to.text());
        SmppSubmitSettings.NumberFormat format = settings.submits().destinationFormat();
        boolean isForeign = !to.text().startsWith(settings.countryCode());
        boolean staysInternational = isForeign && format != SmppSubmitSettings.NumberFormat.PLUS;
        String national = to.text().substring(settings.countryCode().length());
        return switch (staysInternational ? SmppSubmitSettings.NumberFormat.INTERNATIONAL : format) {
            case INTERNATIONAL -> address(type, Delivery.Party.INTERNATIONAL, to, to.text());
            case PLUS -> address(type, Delivery.Party.INTERNATIONAL, to, "+" + to.text());
            case NATIONAL -> address(type, Delivery.Party.NATIONAL, to, national);
            case LEADING_ZERO -> address(type, Delivery.Party.UNKNOWN, to, "0" + national);
        };
    }

    private static int tonOf(Msisdn number) {
        return number.isInternational() ? Delivery.Party.INTERNATIONAL : Delivery.Party.UNKNOWN;
    }

    private static Bytes address(SmppSubmitSettings.NumberType type, int defaultTon, Msisdn number, String written) {
        return Bytes.of(
                        type.ton().orElse(defaultTon),
                        type.npi().orElse(number.isInternational() ? NPI_E164 : NPI_UNKNOWN))
                .concat(string(written));
    }

    static Bytes string(String text) {
        return Bytes.utf8(text + "\0");
    }

    private Bytes userData(Segment part) {
        if (part.alphabet() != Alphabet.GSM) return part.pack();
        if (settings.defaultAlphabet() == SmppSettings.DefaultAlphabet.GSM_PACKED) {
            // The centre cannot tell seven spare bits from an @, so pad with a carriage return, as USSD does.
            return new Segment(
                            Alphabet.GSM,
                            part.header(),
                            part.packedLength() % 8 == 7 ? part.units().concat(Bytes.of('\r')) : part.units())
                    .pack();
        }
        Alphabet alphabet = new SmppCodec(settings).defaultAlphabet();
        return part.header()
                .encode()
                .concat(requireNonNull(alphabet.units(requireNonNull(Gsm7.fromSeptets(part.units())))));
    }

    private static Bytes tlvs(UserHeader header) {
        return header.part()
                .map(part -> Tlvs.encode(Tlvs.SAR_REFERENCE, Bytes.bigEndian(part.reference(), 2))
                        .concat(Tlvs.encode(Tlvs.SAR_TOTAL, Bytes.of(part.total())))
                        .concat(Tlvs.encode(Tlvs.SAR_NUMBER, Bytes.of(part.number()))))
                .orElse(Bytes.EMPTY)
                .concat(header.ports()
                        .map(ports -> Tlvs.encode(Tlvs.SOURCE_PORT, Bytes.bigEndian(ports.source(), 2))
                                .concat(Tlvs.encode(Tlvs.DESTINATION_PORT, Bytes.bigEndian(ports.destination(), 2))))
                        .orElse(Bytes.EMPTY));
    }
}
