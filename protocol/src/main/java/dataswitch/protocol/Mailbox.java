package dataswitch.protocol;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An e-mail address in lower case. It has no quotes, comments or source routes, so every server reads it the same way.
 */
public record Mailbox(String local, String domain) implements Subscriber {
    /** Leaves out % and !, which make old servers relay a mail. */
    private static final String LOCAL_MARKS = ".#$&'*+-/=?^_`{|}~";

    public static @Nullable Mailbox parse(String text) {
        int at = text.indexOf('@');
        if (at < 0 || text.length() > HeaderCodec.MAX_SUBSCRIBER_BYTES) return null;
        String local = text.substring(0, at);
        String domain = text.substring(at + 1);
        return isDotted(local, LOCAL_MARKS) && isDotted(domain, ".-")
                ? new Mailbox(local.toLowerCase(Locale.ROOT), domain.toLowerCase(Locale.ROOT))
                : null;
    }

    private static boolean isDotted(String text, String marks) {
        return !("." + text + ".").contains("..")
                && text.chars().allMatch(c -> (c < 0x80 && Character.isLetterOrDigit(c)) || marks.indexOf(c) >= 0);
    }

    @Override
    public String toString() {
        return local + "@" + domain;
    }
}
