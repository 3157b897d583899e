package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.SerialReader;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.value.Secret;
import java.util.List;
import java.util.Optional;

/** Reads a link to a GSM modem, and the keys that it shares with a link to an SMS centre. */
final class SmsLinkReader {
    private SmsLinkReader() {}

    static Optional<LinkSettings> modem(String name, Section link) {
        CarrierLinkReader carrier = new CarrierLinkReader(link);
        Optional<Secret> pin =
                link.get("pin").flatMap(it -> CarrierLinkReader.secret(it, "\\d{4,8}", "it is not 4 to 8 digits"));
        List<Secret> startup = SerialReader.startup(link);
        ModemSettings.Times times = new ModemSettings.Times(
                carrier.duration("command-timeout", 10),
                carrier.duration("send-timeout", 60),
                carrier.duration("sweep-time", 30),
                carrier.duration("reassembly-time", 600));
        String countryCode = countryCode(link);
        ErrorClasses errors = ErrorClasses.read(link);
        return SerialReader.serial(link, 115_200)
                .map(serial -> new ModemSettings(name, serial, pin, startup, times, countryCode, errors));
    }

    static String countryCode(Section link) {
        return link.get("country-code")
                .flatMap(it -> it.parsed(
                        text -> {
                            if (!text.matches("(\\+|00)?[1-9]\\d{0,2}")) {
                                throw new IllegalArgumentException("it is not 1 to 3 digits");
                            }
                            return text.replaceFirst("^(\\+|00)", "");
                        },
                        "Write it like 27."))
                .orElse("");
    }
}
