package dataswitch.config.read;

import dataswitch.config.LinkSettings;
import dataswitch.config.SerialSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads one entry of {@code links}. */
final class LinkReader {
    private enum Type {
        PEI,
        SDR,
        SMPP,
        GSM_MODEM,
        DIRECTIP,
        SMTP
    }

    private LinkReader() {}

    static Optional<LinkSettings> read(Value entry) {
        if (!entry.key().matches("[\\p{L}\\d][\\p{L}\\d_-]*")) {
            return entry.fault("\"" + entry.key() + "\" is not a name for a link", "Use letters, digits, - and _.");
        }
        return entry.section().flatMap(link -> read(entry.key(), link));
    }

    private static Optional<LinkSettings> read(String name, Section link) {
        Optional<Type> type = link.require("type", "type = pei").flatMap(it -> it.choice(Type.class));
        // Without a type the rest is read as it looks, so that its faults show in the same run.
        Optional<LinkSettings> settings = switch (type.orElseGet(() -> guess(link))) {
            case PEI -> new TetraLinkReader(name, link).pei();
            case SDR -> new TetraLinkReader(name, link).sdr();
            case SMPP -> new CarrierLinkReader(name, link).smpp();
            case GSM_MODEM -> new CarrierLinkReader(name, link).modem();
            case DIRECTIP -> new CarrierLinkReader(name, link).directIp();
            case SMTP -> new CarrierLinkReader(name, link).smtp();
        };
        link.rejectUnknownKeys();
        return type.flatMap(known -> settings);
    }

    private static Type guess(Section link) {
        if (link.has("system-id")) return Type.SMPP;
        if (link.has("domain")) return Type.SMTP;
        return link.has("listen") ? Type.DIRECTIP : link.has("connect") ? Type.SDR : Type.PEI;
    }

    static Optional<SerialSettings> serial(Section link, int usualBaud) {
        Optional<Path> device = link.require("device", "device = \"/dev/ttyUSB0\"")
                .flatMap(it -> it.parsed(LinkReader::device, "Name the serial port, as in \"/dev/ttyUSB0\"."));
        int baud = link.get("baud").flatMap(it -> it.integer(300, 4_000_000)).orElse(usualBaud);
        SerialSettings.FlowControl flow = link.get("flow-control")
                .flatMap(it -> it.choice(SerialSettings.FlowControl.class))
                .orElse(SerialSettings.FlowControl.RTS_CTS);
        return device.map(path -> new SerialSettings(path, baud, flow));
    }

    /** They are secrets, since one may hold a PIN. */
    static List<Secret> startup(Section link) {
        return link.get("startup").map(Value::list).orElse(List.of()).stream()
                .map(LinkReader::command)
                .flatMap(Optional::stream)
                .toList();
    }

    /** Reads one entry of a gateway's {@code link}. {@code declared} has no settings for a faulty link. */
    static Optional<LinkSettings> named(
            Value named, Map<String, Optional<LinkSettings>> declared, Service service, String... types) {
        return named.text()
                .flatMap(name -> declared.containsKey(name)
                        ? declared.get(name)
                        : named.fault(
                                "there is no link \"" + name + "\"",
                                Spelling.suggest(name, declared.keySet(), "The links are")))
                .flatMap(link -> List.of(types).contains(link.type())
                        ? Optional.of(link)
                        : named.fault(
                                "link " + link.name() + " does not carry " + service,
                                "Name a link of type " + String.join(" or ", types) + "."));
    }

    private static Path device(String text) {
        if (text.isEmpty()) throw new IllegalArgumentException("it is empty");
        return Path.of(text).normalize();
    }

    private static Optional<Secret> command(Value entry) {
        return entry.text()
                .flatMap(text -> text.matches("(?i)AT[ -~]{0,398}")
                        ? Optional.of(new Secret(text))
                        : entry.fault(
                                "an entry of startup is not one AT command in ASCII",
                                "Write one AT command for each entry, as in \"AT+CTSP=1,3,10\"."));
    }
}
