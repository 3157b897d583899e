package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** A way of carrying telegrams. It decides what a subscriber's address looks like. */
public enum Service {
    UDP,
    TCP,
    SDS;

    public boolean isIp() {
        return this == UDP || this == TCP;
    }

    /** Reads an address as it is written in a header. A bad one is routine there, so it gives null. */
    public @Nullable Subscriber subscriber(Bytes text) {
        return isIp() ? IpText.parse(text) : TetraAddress.parse(text.text(ISO_8859_1));
    }

    /**
     * Reads an address, block, range or wildcard.
     *
     * @throws IllegalArgumentException with a message for the person who wrote it
     */
    public SubscriberPattern pattern(String text) {
        if (text.equals("*")) return SubscriberPattern.ANY;
        return isIp() ? IpPatterns.parse(text) : TetraPatterns.parse(text);
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
