package dataswitch.config.transport.tetra;

import dataswitch.config.LinkSettings;
import dataswitch.config.SerialSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.SerialReader;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdrFrame;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a link to a radio or a short data router. */
final class TetraLinkReader {
    private static final Pattern REFERENCES = Pattern.compile("(\\d{1,3})\\s*-\\s*(\\d{1,3})");

    private final String name;
    private final Section link;

    TetraLinkReader(String name, Section link) {
        this.name = name;
        this.link = link;
    }

    Optional<LinkSettings> pei() {
        Optional<SerialSettings> serial = SerialReader.serial(link, 9600);
        PeiSettings.Dialect dialect = link.get("dialect")
                .flatMap(it -> it.choice(PeiSettings.Dialect.class))
                .orElse(PeiSettings.Dialect.ETSI);
        List<Secret> startup = SerialReader.startup(link);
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
        TetraLinkSettings.Common common = common(
                link.get("issi").flatMap(TetraLinkReader::address),
                Duration.ofMillis(1500),
                new TetraLinkSettings.References(128, 255));
        PeiSettings.Selection selection = new PeiSettings.Selection(
                etsiOnly(dialect, "area").flatMap(it -> it.integer(0, 15)),
                etsiOnly(dialect, "access-priority").flatMap(it -> it.choice(PeiSettings.Priority.class)),
                etsiOnly(dialect, "encryption").flatMap(Value::onOff));
        ErrorClasses errors = ErrorClasses.read(link);
        return serial.map(port ->
                new PeiSettings(name, common, port, dialect, startup, profile, times, selection, errors, directMode));
    }

    Optional<LinkSettings> sdr() {
        Optional<Endpoint> router = link.require("connect", "connect = \"192.0.2.9:4176\"")
                .flatMap(it -> it.parsed(
                        text -> Endpoint.parse(text, OptionalInt.empty()), "Write the router's \"address:port\"."));
        Optional<Integer> issi =
                link.require("issi", "issi = 48888").flatMap(it -> it.integer(1, TetraAddress.MAX_SSI - 1));
        Optional<Long> passNumber =
                link.require("pass-number", "pass-number = ${SDR_PASS_NUMBER}").flatMap(TetraLinkReader::passNumber);
        int cmFlags = octet("cm-flags", 0x60);
        int tlFlags = octet("tl-flags", 0x80);
        int area = octet("area", 0);
        TetraLinkSettings.Common common = commonOfNetworkLink(issi.map(TetraAddress::of));
        boolean simplePis = link.get("simple-pis").flatMap(Value::onOff).orElse(false);
        if (router.isEmpty() || issi.isEmpty() || passNumber.isEmpty()) return Optional.empty();
        return Optional.of(new SdrSettings(
                name,
                common,
                router.get(),
                new SdrFrame.Register(passNumber.get(), issi.get()),
                cmFlags,
                tlFlags,
                area,
                simplePis));
    }

    /** A link into the network itself needs no pacing, and no radio's own messages share its references. */
    TetraLinkSettings.Common commonOfNetworkLink(Optional<TetraAddress> identity) {
        return common(identity, Duration.ZERO, new TetraLinkSettings.References(0, 255));
    }

    private TetraLinkSettings.Common common(
            Optional<TetraAddress> identity, Duration minGap, TetraLinkSettings.References references) {
        return new TetraLinkSettings.Common(
                identity,
                link.get("min-gap").flatMap(it -> it.duration(Duration.ZERO)).orElse(minGap),
                time("command-timeout", Duration.ofSeconds(5)),
                link.get("retry-time").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ofMinutes(1)),
                link.get("references")
                        .flatMap(it -> it.parsed(TetraLinkReader::references, "Write a range within \"0-255\"."))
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

    private Duration time(String key, Duration defaultValue) {
        return link.get(key).flatMap(Value::duration).orElse(defaultValue);
    }

    private int octet(String key, int defaultValue) {
        return link.get(key).flatMap(it -> it.integer(0, 255)).orElse(defaultValue);
    }

    static Optional<TetraAddress> address(Value value) {
        return value.text()
                .flatMap(text -> Optional.ofNullable(TetraAddress.parse(text))
                        .or(() -> value.fault(
                                value.key() + " \"" + text + "\" is not a TETRA address",
                                "Write an SSI, or a TSI of 15 digits.")));
    }

    /** The pass number is a secret, so the error does not quote it. */
    private static Optional<Long> passNumber(Value value) {
        return value.text()
                .flatMap(text -> text.matches("\\d{1,10}") && Long.parseLong(text) <= 0xFFFF_FFFFL
                        ? Optional.of(Long.valueOf(text))
                        : value.fault("pass-number is not a number of 32 bits", "Write it in decimal digits."));
    }

    private static TetraLinkSettings.References references(String text) {
        Matcher range = REFERENCES.matcher(text);
        if (!range.matches()) throw new IllegalArgumentException("it is not a range");
        TetraLinkSettings.References references =
                new TetraLinkSettings.References(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
        if (references.last() > 255 || references.last() - references.first() < 15) {
            throw new IllegalArgumentException("it must end by 255 and hold at least 16 references");
        }
        return references;
    }
}
