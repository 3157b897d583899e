package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.carrier.CarrierGatewayReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Msisdn;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads the settings of a gateway on SMS. */
final class SmsGatewayReader {
    /** Ten parts in the GSM alphabet. */
    private static final int DEFAULT_SMS_BYTES = 1530;

    /** Needs fewer than 255 parts in any alphabet. */
    private static final int MAX_SMS_BYTES = 16_000;

    private SmsGatewayReader() {}

    static Optional<ServiceGatewaySettings> read(GatewayBlock block) {
        Section gateway = block.section();
        CarrierGatewayReader carrier = new CarrierGatewayReader(block);
        Optional<List<LinkSettings>> links = carrier.links(SmppSettings.TYPE, ModemSettings.TYPE);
        List<String> codes = links.orElse(List.of()).stream()
                .map(link ->
                        link instanceof SmppSettings smpp ? smpp.countryCode() : ((ModemSettings) link).countryCode())
                .distinct()
                .toList();
        if (codes.size() > 1) {
            gateway.get("link").ifPresent(it -> it.fault("these links differ in country-code", "Give them the same."));
        }
        String countryCode = codes.isEmpty() ? "" : codes.get(0);
        Optional<Msisdn> number = gateway.get("number").flatMap(it -> sender(it, countryCode));
        OptionalInt port = gateway.get("application-port")
                .flatMap(it -> it.integer(0, Address.MAX_PORT))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
        boolean receipts = gateway.get("request-reports")
                .flatMap(Value::onOff)
                .orElse(!links.orElse(List.of()).stream().allMatch(SmsGatewayReader::onlyTransmits));
        boolean hasReportsTo = carrier.hasReportsTo();
        Optional<Charset> charset = carrier.charset(ServiceGatewaySettings.Format.TEXT);
        int maxSize = carrier.size("max-size", DEFAULT_SMS_BYTES, MAX_SMS_BYTES);
        return links.map(all -> new ServiceGatewaySettings(
                new SmsSettings(all, countryCode, number, port, receipts, hasReportsTo),
                charset,
                maxSize,
                true,
                List.of()));
    }

    /** No receipt can come on such a link. */
    private static boolean onlyTransmits(LinkSettings link) {
        return link instanceof SmppSettings smpp && smpp.bind() == SmppSettings.Bind.TRANSMITTER;
    }

    static Optional<Msisdn> sender(Value value, String countryCode) {
        return value.parsed(text -> number(text, countryCode), "Write a number, or a name of up to 11 letters.");
    }

    private static Msisdn number(String text, String countryCode) {
        Msisdn number = Msisdn.parse(text.matches("[+\\d ]+") ? text.replace(" ", "") : text, countryCode);
        if (number == null || (!number.isNumber() && !text.matches("[\\w.-]{1,11}"))) {
            throw new IllegalArgumentException("it cannot be the sender of an SMS");
        }
        return number;
    }
}
