package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.SerialReader;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads a link to an SMS centre or a GSM modem. */
final class SmsLinkReader {
    private SmsLinkReader() {}

    static Optional<LinkSettings> smpp(String name, Section link) {
        CarrierLinkReader carrier = new CarrierLinkReader(link);
        Optional<RemoteServerSettings> centre = carrier.server(
                link.require("connect", "connect = \"smsc.example:2775\""), 2775, RemoteServerSettings.Security.ON);
        Optional<String> systemId = link.require("system-id", "system-id = switch")
                .flatMap(it -> it.parsed(SmsLinkReader::ascii, "Write what the provider gave you."));
        Optional<Secret> password = link.require("password", "password = ${SMSC_PASSWORD}")
                .flatMap(it -> CarrierLinkReader.secret(it, "[ -~]{0,64}", "it is not up to 64 characters of ASCII"));
        String systemType = link.get("system-type")
                .flatMap(it -> it.parsed(SmsLinkReader::ascii, "Write what the provider gave you."))
                .orElse("");
        SmppSettings.Bind bind = choice(link, "bind", SmppSettings.Bind.TRANSCEIVER);
        int window = link.get("window").flatMap(it -> it.integer(1, 1000)).orElse(10);
        SmppSettings.Times times = new SmppSettings.Times(
                link.get("min-gap").flatMap(it -> it.duration(Duration.ZERO)).orElse(Duration.ZERO),
                carrier.duration("command-timeout", 30),
                carrier.duration("probe-time", 30),
                carrier.duration("reassembly-time", 600));
        SmppSettings.DefaultAlphabet alphabet = choice(link, "default-alphabet", SmppSettings.DefaultAlphabet.GSM);
        SmppSettings.LongMessages longMessages = choice(link, "long-messages", SmppSettings.LongMessages.UDH);
        String countryCode = countryCode(link);
        if (centre.isEmpty() || systemId.isEmpty() || password.isEmpty()) return Optional.empty();
        return Optional.of(new SmppSettings(
                name,
                centre.get(),
                new SmppSettings.Login(systemId.get(), password.get(), systemType),
                bind,
                window,
                times,
                alphabet,
                longMessages,
                countryCode));
    }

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

    private static String countryCode(Section link) {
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

    private static <E extends Enum<E>> E choice(Section link, String key, E defaultValue) {
        return link.get(key)
                .flatMap(it -> it.choice(defaultValue.getDeclaringClass()))
                .orElse(defaultValue);
    }

    private static String ascii(String text) {
        if (!text.matches("[ -~]{0,64}")) throw new IllegalArgumentException("it is not up to 64 characters of ASCII");
        return text;
    }
}
