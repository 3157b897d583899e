package dataswitch.protocol.tetra;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.TetraAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** In direct mode some radios end a received text with two carriage returns and the sender's identity in digits. */
public record IdentityTail(String text, String identity) {
    private static final Pattern TAIL = Pattern.compile("\r\r(\\d{8,17})\\z");

    /**
     * Splits the tail off a text. Only the sender's own identity counts as a tail, so other digits stay in the text.
     */
    public static Optional<IdentityTail> split(String text, TetraAddress sender) {
        Matcher tail = TAIL.matcher(text);
        if (!tail.find() || Long.parseLong(tail.group(1)) % 100_000_000 != sender.ssi()) return Optional.empty();
        return Optional.of(new IdentityTail(text.substring(0, tail.start()), tail.group(1)));
    }

    /**
     * Removes the tail. This works on the bytes, because the tail is ASCII whatever the coding of the text before it.
     */
    public static TextPayload strip(TextPayload payload, TetraAddress sender) {
        return split(payload.text().text(ISO_8859_1), sender)
                .map(tail -> new TextPayload(
                        payload.coding(),
                        payload.timestamp(),
                        payload.part(),
                        payload.text().slice(0, tail.text.length())))
                .orElse(payload);
    }
}
