package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts between a telegram's address and the local part of a mailbox, such as {@code 7034.130}. Special characters
 * are escaped in hex: a colon becomes =3A.
 */
final class LocalParts {
    private static final Pattern ADDRESS = Pattern.compile("(.+)\\.(\\d{1,9})");
    private static final Pattern ESCAPED = Pattern.compile("=(\\p{XDigit}{2})");

    private LocalParts() {}

    static String of(Address address) {
        String subscriber = address.subscriber().toString();
        StringBuilder local = new StringBuilder();
        for (int i = 0; i < subscriber.length(); i++) {
            char c = subscriber.charAt(i);
            boolean innerDot = c == '.' && i > 0 && i < subscriber.length() - 1 && subscriber.charAt(i - 1) != '.';
            local.append(
                    Character.isLetterOrDigit(c) || c == '-' || c == '_' || innerDot
                            ? String.valueOf(c)
                            : "=" + Bytes.of(c).toHex());
        }
        return local + "." + address.port();
    }

    /**
     * Returns the header that the local part encodes. Returns empty for any other mailbox, whose mail is switch-routed.
     */
    static Optional<String> header(String local) {
        Matcher parts = ADDRESS.matcher(local);
        if (!parts.matches()) return Optional.empty();
        String subscriber = ESCAPED.matcher(parts.group(1))
                .replaceAll(code ->
                        Matcher.quoteReplacement(Bytes.hex(code.group(1)).text(ISO_8859_1)));
        return Optional.of("<" + subscriber + " " + parts.group(2) + ">")
                .filter(header -> subscriber.matches("[!-~&&[^<>]]{1,254}"));
    }
}
