package dataswitch.config.transport;

import dataswitch.config.SerialSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.value.Secret;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads the keys that all links on a serial port share. */
public final class SerialReader {
    private SerialReader() {}

    public static Optional<SerialSettings> serial(Section link, int defaultBaud) {
        Optional<Path> device = link.require("device", "device = \"/dev/ttyUSB0\"")
                .flatMap(it -> it.parsed(SerialReader::device, "Name the serial port, as in \"/dev/ttyUSB0\"."));
        int baud = link.get("baud").flatMap(it -> it.integer(300, 4_000_000)).orElse(defaultBaud);
        SerialSettings.FlowControl flow = link.get("flow-control")
                .flatMap(it -> it.choice(SerialSettings.FlowControl.class))
                .orElse(SerialSettings.FlowControl.RTS_CTS);
        return device.map(path -> new SerialSettings(path, baud, flow));
    }

    /** Reads the AT commands of {@code startup}. They are kept as secrets, because a command may hold a PIN. */
    public static List<Secret> startup(Section link) {
        return link.get("startup").map(Value::list).orElse(List.of()).stream()
                .map(SerialReader::command)
                .flatMap(Optional::stream)
                .toList();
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
