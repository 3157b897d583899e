package dataswitch.actors.mlp;

import dataswitch.protocol.TetraAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A radio as a client names it. MLP has no type for an ISSI, so any type is accepted, and the answer repeats it. */
record NamedRadio(String msid, Optional<String> type) {
    static final int MAX_PER_REQUEST = 5000;

    private static final int MAX_LENGTH = 64;

    /** Returns the request's radios without duplicates, and with ranges expanded. */
    static List<NamedRadio> of(Xml request) {
        Set<NamedRadio> targets = new LinkedHashSet<>();
        long named = 0;
        for (Xml entry : request.find("msids").orElse(request).children()) {
            boolean isRange = entry.name().equals("msid_range");
            if (!isRange && !entry.name().equals("msid")) continue;
            NamedRadio first = read(isRange ? entry.require("start_msid", "msid") : entry);
            long count = isRange ? read(entry.require("stop_msid", "msid")).number() - first.number() + 1 : 1;
            if (count < 1) {
                throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because("msid_range ends before it starts");
            }
            named += count;
            if (named > MAX_PER_REQUEST) {
                throw MlpResultCode.TOO_MANY_POSITION_ITEMS.because("the limit is " + MAX_PER_REQUEST);
            }
            targets.add(first);
            for (long i = 1; i < count; i++) targets.add(first.plus(i));
        }
        if (targets.isEmpty()) throw MlpResultCode.SYNTAX_ERROR.because(request.name() + " has no msid");
        return List.copyOf(targets);
    }

    private static NamedRadio read(Xml msid) {
        if (msid.text().isEmpty() || msid.text().length() > MAX_LENGTH) {
            throw MlpResultCode.FORMAT_ERROR.because("msid");
        }
        if (msid.choice("enc", "ASC", "CRP").equals("CRP")) {
            throw MlpResultCode.PROTOCOL_ELEMENT_ATTRIBUTE_VALUE_NOT_SUPPORTED.because("msid enc");
        }
        String type = msid.choice(
                "type", "MSISDN", "IMSI", "IMEI", "MIN", "MDN", "EME_MSID", "ASID", "OPE_ID", "IPV4", "IPV6", "SESSID");
        return new NamedRadio(msid.text(), msid.attribute("type").map(written -> type));
    }

    private long number() {
        if (msid.matches("\\d{19,}")) {
            throw MlpResultCode.TOO_MANY_POSITION_ITEMS.because("the limit is " + MAX_PER_REQUEST);
        }
        if (!msid.matches("\\d+")) {
            throw MlpResultCode.FORMAT_ERROR.because("the ends of an msid_range are not numbers");
        }
        return Long.parseLong(msid);
    }

    private NamedRadio plus(long steps) {
        String digits = Long.toString(number() + steps);
        return new NamedRadio("0".repeat(Math.max(0, msid.length() - digits.length())) + digits, type);
    }

    /** Returns the names that the radio may have in the switch, which writes an SSI without leading zeros. */
    Stream<String> names() {
        TetraAddress radio = TetraAddress.parse(msid);
        return radio == null
                ? Stream.of(msid)
                : Stream.of(msid, radio.toString()).distinct();
    }

    Xml xml() {
        Xml element = Xml.text("msid", msid);
        return type.map(it -> element.with("type", it)).orElse(element);
    }
}
