package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.sms.SmppReceiptSettings.Verdict;
import dataswitch.config.transport.sms.SmppSubmitSettings.NumberFormat;
import dataswitch.config.transport.sms.SmppSubmitSettings.Tlv;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a link to an SMS centre. */
record SmppLinkReader(Section link) {
    private static final String PROVIDERS_VALUE = "Write what the provider gave you.";
    private static final int MAX_TON = 6;
    private static final int MAX_TLV_BYTES = 1024;

    /** A relative time has two digits for its days, and centres differ in how long they take a month to be. */
    private static final Duration MAX_VALIDITY = Duration.ofDays(30);

    /** The application ports, the numbering of parts, and {@code message_payload}. */
    private static final Set<Integer> OWN_TAGS = Set.of(0x020A, 0x020B, 0x020C, 0x020E, 0x020F, 0x0424);

    static Optional<LinkSettings> read(String name, Section link) {
        return new SmppLinkReader(link).settings(name);
    }

    private Optional<LinkSettings> settings(String name) {
        Optional<RemoteServerSettings> centre = new CarrierLinkReader(link)
                .server(
                        link.require("connect", "connect = \"smsc.example:2775\""),
                        2775,
                        RemoteServerSettings.Security.ON);
        Optional<SmppSettings.Login> login = login();
        SmppSettings.Bind bind = choice("bind", SmppSettings.Bind.TRANSCEIVER);
        Optional<Integer> receiverPort = link.only(
                        bind == SmppSettings.Bind.PAIR, "receiver-port", "it needs bind = pair")
                .flatMap(it -> it.integer(1, Address.MAX_PORT));
        int window = link.get("window").flatMap(it -> it.integer(1, 1000)).orElse(10);
        SmppSettings.Times times = times();
        SmppSettings.DefaultAlphabet alphabet = choice("default-alphabet", SmppSettings.DefaultAlphabet.GSM);
        SmppSettings.LongMessages longMessages = choice("long-messages", SmppSettings.LongMessages.UDH);
        String countryCode = SmsLinkReader.countryCode(link);
        SmppSubmitSettings submits = submits(countryCode);
        SmppReceiptSettings receipts =
                new SmppReceiptSettings(choice("receipt-ids", SmppReceiptSettings.IdForm.AUTO), receiptStates());
        ErrorClasses errors = ErrorClasses.read(link);
        if (centre.isEmpty() || login.isEmpty()) return Optional.empty();
        RemoteServerSettings server = centre.get();
        return Optional.of(new SmppSettings(
                name,
                server,
                new RemoteServerSettings(
                        server.host(), receiverPort.orElse(server.port()), server.security(), server.authority()),
                login.get(),
                bind,
                window,
                times,
                alphabet,
                longMessages,
                countryCode,
                submits,
                receipts,
                errors));
    }

    private Optional<SmppSettings.Login> login() {
        Optional<String> systemId = link.require("system-id", "system-id = switch")
                .flatMap(it -> it.parsed(SmppLinkReader::ascii, PROVIDERS_VALUE));
        Optional<Secret> password = link.require("password", "password = ${SMSC_PASSWORD}")
                .flatMap(it -> CarrierLinkReader.secret(it, "[ -~]{0,64}", "it is not up to 64 characters of ASCII"));
        String systemType = text("system-type");
        int version = link.get("interface-version")
                .flatMap(it -> it.choice(List.of(0x33, 0x34, 0x50), code -> code / 16 + "." + code % 16))
                .orElse(0x34);
        SmppSubmitSettings.NumberType type = numberType("address");
        SmppSettings.AddressRange range =
                new SmppSettings.AddressRange(type.ton().orElse(0), type.npi().orElse(0), text("address-range"));
        return systemId.flatMap(id -> password.map(it -> new SmppSettings.Login(id, it, systemType, version, range)));
    }

    private SmppSettings.Times times() {
        CarrierLinkReader carrier = new CarrierLinkReader(link);
        return new SmppSettings.Times(
                link.get("min-gap").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ZERO),
                carrier.duration("command-timeout", 30),
                carrier.duration("probe-time", 20),
                carrier.duration("reassembly-time", 600),
                carrier.duration("login-retry-time", 300));
    }

    private SmppSubmitSettings submits(String countryCode) {
        return new SmppSubmitSettings(
                text("service-type"),
                link.get("default-sender").flatMap(it -> SmsGatewayReader.sender(it, countryCode)),
                numberType("source"),
                numberType("destination"),
                link.get("destination-format")
                        .flatMap(it -> format(it, countryCode))
                        .orElse(NumberFormat.INTERNATIONAL),
                choice("messaging-mode", SmppSubmitSettings.MessagingMode.DEFAULT),
                link.get("priority-flag").flatMap(it -> it.integer(0, 3)).orElse(0),
                link.get("validity").flatMap(SmppLinkReader::validity),
                link.get("tlvs").map(Value::list).orElse(List.of()).stream()
                        .flatMap(it -> tlv(it).stream())
                        .toList());
    }

    private SmppSubmitSettings.NumberType numberType(String address) {
        return new SmppSubmitSettings.NumberType(
                link.get(address + "-ton").flatMap(it -> it.integer(0, MAX_TON)),
                link.get(address + "-npi").flatMap(it -> it.integer(0, 255)));
    }

    private static Optional<NumberFormat> format(Value value, String countryCode) {
        return value.choice(NumberFormat.class)
                .flatMap(format -> countryCode.isEmpty()
                                && (format == NumberFormat.NATIONAL || format == NumberFormat.LEADING_ZERO)
                        ? value.fault("this destination-format needs a country-code", "Add it to the link.")
                        : Optional.of(format));
    }

    private static Optional<Duration> validity(Value value) {
        return value.duration(Duration.ofSeconds(1))
                .flatMap(time -> time.compareTo(MAX_VALIDITY) > 0
                        ? value.fault("validity is over 30 days", "Write a shorter time.")
                        : Optional.of(time));
    }

    private static Optional<Tlv> tlv(Value entry) {
        Section block = entry.section().orElse(null);
        if (block == null) return Optional.empty();
        Optional<Integer> tag = block.require("tag", "tag = 0x1400").flatMap(it -> it.integer(1, 0xFFFF));
        List<Value> values = Stream.of("text", "c-string", "hex")
                .flatMap(key -> block.get(key).stream())
                .toList();
        block.rejectUnknownKeys();
        if (values.size() != 1) return entry.fault("a TLV must have one value", "Give it text, c-string or hex.");
        if (tag.filter(OWN_TAGS::contains).isPresent()) {
            return entry.fault("the link sets this TLV itself", "Use long-messages or application-port.");
        }
        return tag.flatMap(number -> tlvValue(values.get(0)).map(value -> new Tlv(number, value)));
    }

    /** No fault quotes the value, which may be a key to the account. */
    private static Optional<Bytes> tlvValue(Value value) {
        boolean isHex = value.key().equals("hex");
        String end = value.key().equals("c-string") ? "\0" : "";
        return CarrierLinkReader.secret(
                        value,
                        (isHex ? "(?:\\p{XDigit}{2})" : "[ -~]") + "{0," + MAX_TLV_BYTES + "}",
                        "it is not up to " + MAX_TLV_BYTES + " bytes in " + (isHex ? "hex" : "ASCII"))
                .map(text -> isHex ? Bytes.hex(text.reveal()) : Bytes.utf8(text.reveal() + end));
    }

    private Map<String, Verdict> receiptStates() {
        Map<String, Verdict> states = new HashMap<>();
        for (Verdict verdict : Verdict.values()) {
            for (Value entry :
                    link.get(Words.of(verdict) + "-states").map(Value::list).orElse(List.of())) {
                entry.parsed(SmppLinkReader::state, "Write the word that follows stat: in a receipt.")
                        .filter(state -> states.computeIfAbsent(state, first -> verdict) != verdict)
                        .ifPresent(state -> entry.fault(state + " is in two lists", "Remove it from one of them."));
            }
        }
        return Map.copyOf(states);
    }

    private static String state(String text) {
        if (!text.matches("\\w{1,20}")) throw new IllegalArgumentException("it is not one word of up to 20 characters");
        return text.toUpperCase(Locale.ROOT);
    }

    private <E extends Enum<E>> E choice(String key, E defaultValue) {
        return link.get(key)
                .flatMap(it -> it.choice(defaultValue.getDeclaringClass()))
                .orElse(defaultValue);
    }

    private String text(String key) {
        return link.get(key)
                .flatMap(it -> it.parsed(SmppLinkReader::ascii, PROVIDERS_VALUE))
                .orElse("");
    }

    private static String ascii(String text) {
        if (!text.matches("[ -~]{0,64}")) throw new IllegalArgumentException("it is not up to 64 characters of ASCII");
        return text;
    }
}
