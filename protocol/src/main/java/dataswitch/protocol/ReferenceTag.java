package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** The tag {@code <ref=job-17>}, with which a UDP or TCP application asks for receipts. It stands before the header. */
public record ReferenceTag(String reference, Bytes rest) {
    public static final int MAX_REFERENCE_LENGTH = 128;
    private static final Bytes OPENING = Bytes.utf8("<ref=");

    /** Returns null unless the telegram starts with a tag whose reference is printable ASCII without a space. */
    public static @Nullable ReferenceTag split(Bytes telegram) {
        int start = OPENING.size();
        if (telegram.size() <= start || !telegram.slice(0, start).equals(OPENING)) return null;
        int limit = Math.min(telegram.size() - 1, start + MAX_REFERENCE_LENGTH);
        int end = start;
        while (end < limit && HeaderCodec.isSubscriberByte(telegram.at(end))) end++;
        return end == start || telegram.at(end) != '>'
                ? null
                : new ReferenceTag(telegram.slice(start, end).text(ISO_8859_1), telegram.drop(end + 1));
    }
}
