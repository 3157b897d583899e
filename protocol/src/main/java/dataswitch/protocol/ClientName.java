package dataswitch.protocol;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The name of a client, in lower case. A client is a program with a token: the subscriber of the service app. */
public record ClientName(String name) implements Subscriber {
    public static final int MAX_LENGTH = 64;

    /** A name starts with a letter, so that it is never taken for a number. Letters, digits, - and _ may follow. */
    public static @Nullable ClientName parse(String text) {
        if (text.isEmpty() || text.length() > MAX_LENGTH || !isLetter(text.charAt(0))) return null;
        for (int i = 1; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isLetter(c) && (c < '0' || c > '9') && c != '-' && c != '_') return null;
        }
        return new ClientName(text.toLowerCase(Locale.ROOT));
    }

    private static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    @Override
    public String toString() {
        return name;
    }
}
