package dataswitch.protocol;

import org.jspecify.annotations.Nullable;

/** A way of carrying telegrams. It decides what a subscriber's address looks like. */
public enum Service {
    UDP,
    TCP;

    /** Reads an address as it is written in a header. A bad one is routine there, so it gives null. */
    public @Nullable Subscriber subscriber(Bytes text) {
        return IpText.parse(text);
    }

    /**
     * Reads an address, block, range or wildcard.
     *
     * @throws IllegalArgumentException with a message for the person who wrote it
     */
    public SubscriberPattern pattern(String text) {
        return text.equals("*") ? SubscriberPattern.ANY : IpPatterns.parse(text);
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
