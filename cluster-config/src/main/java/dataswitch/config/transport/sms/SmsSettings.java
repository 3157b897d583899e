package dataswitch.config.transport.sms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.config.LinkSettings;
import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.TextPatterns;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A gateway on SMS.
 *
 * @param number the gateway's own number: phones send to it, and see it as the sender
 * @param receipts whether it asks for delivery receipts
 */
public record SmsSettings(
        List<LinkSettings> links,
        String countryCode,
        Optional<Msisdn> number,
        OptionalInt applicationPort,
        boolean receipts,
        boolean hasReportsTo)
        implements TransportSettings {
    @Override
    public Service service() {
        return Service.SMS;
    }

    @Override
    public @Nullable Subscriber subscriber(Bytes text) {
        return Msisdn.parse(text.text(ISO_8859_1), countryCode);
    }

    @Override
    public SubscriberPattern pattern(String text) {
        return TextPatterns.msisdn(text, countryCode);
    }

    @Override
    public boolean sendsBy(LinkSettings link) {
        return !(link instanceof SmppSettings smpp && smpp.bind() == SmppSettings.Bind.RECEIVER);
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        if (links.stream().noneMatch(this::sendsBy)) return Refusal.RECEIVES_ONLY;
        if (!(destination instanceof Msisdn phone) || !phone.isNumber()) return Refusal.NOT_AN_ADDRESS;
        return number.equals(Optional.of(phone)) ? Refusal.OWN_DESTINATION : null;
    }

    @Override
    public boolean competesWith(TransportSettings other) {
        return other instanceof SmsSettings sms
                && number.equals(sms.number)
                && applicationPort.equals(sms.applicationPort)
                && sharesLinkWith(other);
    }
}
