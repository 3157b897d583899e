package dataswitch.config.read;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.link.DirectModeSettings;
import dataswitch.config.link.LinkSettings;
import dataswitch.config.link.PeiSettings;
import dataswitch.config.link.SdrSettings;
import dataswitch.config.link.SerialSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdrFrame;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one entry of {@code links}. */
final class LinkReader {
    private static final Pattern REFERENCES = Pattern.compile("(\\d{1,3})\\s*-\\s*(\\d{1,3})");

    private enum Type {
        PEI,
        SDR
    }

    private final String name;
    private final Section link;

    private LinkReader(String name, Section link) {
        this.name = name;
        this.link = link;
    }

    static Optional<LinkSettings> read(Value entry) {
        if (!entry.key().matches("[\\p{L}\\d][\\p{L}\\d_-]*")) {
            return entry.fault("\"" + entry.key() + "\" is not a name for a link", "Use letters, digits, - and _.");
        }
        return entry.section().flatMap(section -> new LinkReader(entry.key(), section).read());
    }

    private Optional<LinkSettings> read() {
        Optional<Type> type = link.require("type", "type = pei").flatMap(it -> it.choice(Type.class));
        // Without a type the rest is read as it looks, so that its faults show in the same run.
        Optional<LinkSettings> settings =
                type.orElseGet(() -> link.has("connect") ? Type.SDR : Type.PEI) == Type.PEI ? pei() : sdr();
        link.rejectUnknownKeys();
        return type.flatMap(known -> settings);
    }

    private Optional<LinkSettings> pei() {
        Optional<Path> device = link.require("device", "device = \"/dev/ttyUSB0\"")
                .flatMap(it -> it.parsed(LinkReader::device, "Name the serial port, as in \"/dev/ttyUSB0\"."));
        int baud = link.get("baud").flatMap(it -> it.integer(300, 4_000_000)).orElse(9600);
        SerialSettings.FlowControl flow = link.get("flow-control")
                .flatMap(it -> it.choice(SerialSettings.FlowControl.class))
                .orElse(SerialSettings.FlowControl.RTS_CTS);
        PeiSettings.Dialect dialect = link.get("dialect")
                .flatMap(it -> it.choice(PeiSettings.Dialect.class))
                .orElse(PeiSettings.Dialect.ETSI);
        List<String> startup = link.get("startup").map(Value::list).orElse(List.of()).stream()
                .flatMap(
                        it -> it
                                .parsed(
                                        LinkReader::command,
                                        "Write one AT command for each entry, as in \"AT+CTSP=1,3,10\".")
                                .stream())
                .toList();
        PeiSettings.Profile profile = etsiOnly(dialect, "service-profile")
                .flatMap(it -> it.choice(PeiSettings.Profile.class))
                .orElse(PeiSettings.Profile.HOST);
        PeiSettings.Times times = new PeiSettings.Times(
                link.get("transmit-timeout")
                        .flatMap(it -> it.duration(Duration.ZERO))
                        .orElse(Duration.ofSeconds(5)),
                time("probe-time", Duration.ofSeconds(10)),
                time("refresh-time", Duration.ofMinutes(1)));
        Optional<DirectModeSettings> directMode =
                etsiOnly(dialect, "direct-mode").flatMap(Value::section).map(DirectModeReader::read);
        LinkSettings.Common common = common(
                link.get("issi").flatMap(LinkReader::address),
                Duration.ofMillis(1500),
                new LinkSettings.References(128, 255));
        return device.map(path -> new PeiSettings(
                name, common, new SerialSettings(path, baud, flow), dialect, startup, profile, times, directMode));
    }

    private Optional<LinkSettings> sdr() {
        Optional<Endpoint> router = link.require("connect", "connect = \"192.0.2.9:4176\"")
                .flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.empty()), "Write the router's \"address:port\"."));
        Optional<Integer> issi =
                link.require("issi", "issi = 48888").flatMap(it -> it.integer(1, TetraAddress.MAX_SSI - 1));
        Optional<Long> passNumber =
                link.require("pass-number", "pass-number = ${SDR_PASS_NUMBER}").flatMap(LinkReader::passNumber);
        int cmFlags = octet("cm-flags", 0x60);
        int tlFlags = octet("tl-flags", 0x80);
        int area = octet("area", 0);
        LinkSettings.Common common =
                common(issi.map(TetraAddress::of), Duration.ZERO, new LinkSettings.References(0, 255));
        if (router.isEmpty() || issi.isEmpty() || passNumber.isEmpty()) return Optional.empty();
        return Optional.of(new SdrSettings(
                name,
                common,
                router.get(),
                new SdrFrame.Register(passNumber.get(), issi.get()),
                cmFlags,
                tlFlags,
                area));
    }

    private LinkSettings.Common common(
            Optional<TetraAddress> identity, Duration minGap, LinkSettings.References references) {
        return new LinkSettings.Common(
                identity,
                link.get("min-gap").flatMap(it -> it.duration(Duration.ZERO)).orElse(minGap),
                time("command-timeout", Duration.ofSeconds(5)),
                link.get("retry-time").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ofMinutes(1)),
                link.get("references")
                        .flatMap(it -> it.parsed(LinkReader::references, "Write a range within \"0-255\"."))
                        .orElse(references),
                time("reassembly-time", Duration.ofMinutes(2)),
                link.get("seven-bit-packing")
                        .flatMap(it -> it.choice(Gsm7.Packing.class))
                        .orElse(Gsm7.Packing.LOW_BIT_FIRST));
    }

    private Optional<Value> etsiOnly(PeiSettings.Dialect dialect, String key) {
        Optional<Value> value = link.get(key);
        return dialect == PeiSettings.Dialect.ETSI
                ? value
                : value.flatMap(
                        it -> it.fault("the Dimetra dialect has no " + key, "Remove it, or set dialect = etsi."));
    }

    private Duration time(String key, Duration otherwise) {
        return link.get(key).flatMap(Value::duration).orElse(otherwise);
    }

    private int octet(String key, int otherwise) {
        return link.get(key).flatMap(it -> it.integer(0, 255)).orElse(otherwise);
    }

    static Optional<TetraAddress> address(Value value) {
        return value.text()
                .flatMap(text -> Optional.ofNullable(TetraAddress.parse(text))
                        .or(() -> value.fault(
                                value.key() + " \"" + text + "\" is not a TETRA address",
                                "Write an SSI, or a TSI of 15 digits.")));
    }

    /** A secret, so the fault does not repeat it. */
    private static Optional<Long> passNumber(Value value) {
        return value.text()
                .flatMap(text -> text.matches("\\d{1,10}") && Long.parseLong(text) <= 0xFFFF_FFFFL
                        ? Optional.of(Long.valueOf(text))
                        : value.fault("pass-number is not a number of 32 bits", "Write it in decimal digits."));
    }

    private static Path device(String text) {
        if (text.isEmpty()) throw new IllegalArgumentException("it is empty");
        return Path.of(text).normalize();
    }

    private static String command(String text) {
        if (!text.matches("(?i)AT[ -~]{0,398}")) {
            throw new IllegalArgumentException("it is not one AT command in ASCII");
        }
        return text;
    }

    private static LinkSettings.References references(String text) {
        Matcher range = REFERENCES.matcher(text);
        if (!range.matches()) throw new IllegalArgumentException("it is not a range");
        LinkSettings.References references =
                new LinkSettings.References(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
        if (references.last() > 255 || references.last() - references.first() < 15) {
            throw new IllegalArgumentException("it must end by 255 and hold at least 16 references");
        }
        return references;
    }
}
