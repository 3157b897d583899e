package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A kind of network that carries telegrams. The service decides the form of a subscriber's address. */
public enum Service {
    UDP,
    TCP,
    SDS,
    SMS,
    SBD,
    EMAIL,
    APP;

    public boolean isIp() {
        return this == UDP || this == TCP;
    }

    /**
     * Parses an address as it is written in a header. Bad addresses are routine there, so this returns null for them.
     */
    public @Nullable Subscriber subscriber(Bytes text) {
        return switch (this) {
            case UDP, TCP -> IpText.parse(text);
            case SDS -> TetraAddress.parse(text.text(ISO_8859_1));
            case SMS -> Msisdn.parse(text.text(ISO_8859_1), "");
            case SBD -> Imei.parse(text.text(ISO_8859_1));
            case EMAIL -> Mailbox.parse(text.text(ISO_8859_1));
            case APP -> ClientName.parse(text.text(ISO_8859_1));
        };
    }

    /**
     * Parses an address that the switch itself has written. A telephone number is taken unchanged: parsing it again
     * could remove more zeros, or find it too long with its country code.
     */
    public @Nullable Subscriber restored(Bytes text) {
        return this == SMS ? new Msisdn(text.text(ISO_8859_1)) : subscriber(text);
    }

    /** Whether the subscriber has the kind of address that this service uses. */
    public boolean has(Subscriber subscriber) {
        return switch (this) {
            case UDP, TCP -> subscriber instanceof IpAddress;
            case SDS -> subscriber instanceof TetraAddress;
            case SMS -> subscriber instanceof Msisdn;
            case SBD -> subscriber instanceof Imei;
            case EMAIL -> subscriber instanceof Mailbox;
            case APP -> subscriber instanceof ClientName;
        };
    }

    /** Returns the first service that uses this kind of address, which is UDP for an IP address. */
    public static Service of(Subscriber subscriber) {
        return Stream.of(values())
                .filter(service -> service.has(subscriber))
                .findFirst()
                .orElseThrow();
    }

    /**
     * Parses an address, block, range or wildcard.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public SubscriberPattern pattern(String text) {
        if (text.equals("*")) return SubscriberPattern.ANY;
        return switch (this) {
            case UDP, TCP -> IpPatterns.parse(text);
            case SDS -> TetraPatterns.parse(text);
            case SMS -> TextPatterns.msisdn(text, "");
            case SBD -> TextPatterns.imei(text);
            case EMAIL -> TextPatterns.mailbox(text);
            case APP -> TextPatterns.clientName(text);
        };
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
