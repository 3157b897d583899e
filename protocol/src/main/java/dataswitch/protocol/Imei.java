package dataswitch.protocol;

import org.jspecify.annotations.Nullable;

/** The 15 digits of a satellite unit. */
public record Imei(String digits) implements Subscriber {
    public static final int LENGTH = 15;

    public static @Nullable Imei parse(String text) {
        return text.length() == LENGTH && Msisdn.isDigits(text) ? new Imei(text) : null;
    }

    @Override
    public String toString() {
        return digits;
    }
}
