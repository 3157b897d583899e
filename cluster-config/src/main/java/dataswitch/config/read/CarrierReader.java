package dataswitch.config.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.mail.EmailSettings;
import dataswitch.config.transport.sbd.SbdSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.transport.sms.SmsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.sbd.DirectIp;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads the settings of a gateway on SMS, Iridium SBD or e-mail. */
record CarrierReader(Section gateway, Map<String, Optional<LinkSettings>> declared) {
    /** Ten parts in the GSM alphabet. */
    private static final int USUAL_SMS_BYTES = 1530;

    /** Under 255 parts in any alphabet. */
    private static final int MAX_SMS_BYTES = 16_000;

    /** What the smallest units can take. */
    private static final int USUAL_MT_BYTES = 270;

    Optional<ServiceGatewaySettings> sms() {
        Optional<List<LinkSettings>> links = links(Service.SMS, "smpp", "gsm-modem");
        List<String> codes = links.orElse(List.of()).stream()
                .map(link ->
                        link instanceof SmppSettings smpp ? smpp.countryCode() : ((ModemSettings) link).countryCode())
                .distinct()
                .toList();
        if (codes.size() > 1) {
            gateway.get("link").ifPresent(it -> it.fault("these links differ in country-code", "Give them the same."));
        }
        String countryCode = codes.isEmpty() ? "" : codes.get(0);
        Optional<Msisdn> number = gateway.get("number")
                .flatMap(it ->
                        it.parsed(text -> number(text, countryCode), "Write a number, or a name of up to 11 letters."));
        OptionalInt port = gateway.get("application-port")
                .flatMap(it -> it.integer(0, Address.MAX_PORT))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
        boolean receipts = gateway.get("request-reports").flatMap(Value::onOff).orElse(true);
        boolean told = tellsReports();
        Optional<Charset> charset = charset(ServiceGatewaySettings.Format.TEXT);
        int maxSize = size("max-size", USUAL_SMS_BYTES, MAX_SMS_BYTES);
        return links.map(all -> new ServiceGatewaySettings(
                new SmsSettings(all, countryCode, number, port, receipts, told), charset, maxSize, true, List.of()));
    }

    Optional<ServiceGatewaySettings> sbd() {
        int maxMtBytes = size("max-mt-size", USUAL_MT_BYTES, DirectIp.MAX_MT_BYTES);
        Duration duplicateTime = gateway.get("duplicate-time")
                .flatMap(it -> it.duration(Duration.ZERO))
                .orElse(Duration.ofHours(1));
        boolean told = tellsReports();
        Optional<Charset> charset = charset(ServiceGatewaySettings.Format.RAW);
        int maxSize = size("max-size", DirectIp.MAX_MO_BYTES, DirectIp.MAX_MO_BYTES);
        return links(Service.SBD, "directip", "smtp")
                .map(all -> new ServiceGatewaySettings(
                        new SbdSettings(all, maxMtBytes, duplicateTime, told), charset, maxSize, true, List.of()));
    }

    Optional<ServiceGatewaySettings> email() {
        boolean automatic =
                gateway.get("accept-automatic").flatMap(Value::onOff).orElse(false);
        boolean told = tellsReports();
        Optional<Charset> charset = charset(ServiceGatewaySettings.Format.TEXT);
        int maxSize = size("max-size", 64 << 10, 16 << 20);
        return links(Service.EMAIL, "smtp")
                .map(all -> new ServiceGatewaySettings(
                        new EmailSettings(all, automatic, told), charset, maxSize, true, List.of()));
    }

    private Optional<List<LinkSettings>> links(Service service, String... types) {
        return gateway.require("link", "link = NAME")
                .flatMap(it -> it.listOf(element -> LinkReader.named(element, declared, service, types)))
                .map(all -> all.stream().distinct().toList());
    }

    private boolean tellsReports() {
        return gateway.get("reports-to").isPresent();
    }

    private Optional<Charset> charset(ServiceGatewaySettings.Format usual) {
        return gateway.get("format")
                                .flatMap(it -> it.choice(ServiceGatewaySettings.Format.class))
                                .orElse(usual)
                        == ServiceGatewaySettings.Format.TEXT
                ? Optional.of(UTF_8)
                : Optional.empty();
    }

    private int size(String key, int usual, int most) {
        return gateway.get(key)
                .flatMap(it -> it.bytes(1, most))
                .map(Long::intValue)
                .orElse(usual);
    }

    private static Msisdn number(String text, String countryCode) {
        Msisdn number = Msisdn.parse(text.matches("[+\\d ]+") ? text.replace(" ", "") : text, countryCode);
        if (number == null || (!number.isNumber() && !text.matches("[\\w.-]{1,11}"))) {
            throw new IllegalArgumentException("it cannot be the sender of an SMS");
        }
        return number;
    }
}
