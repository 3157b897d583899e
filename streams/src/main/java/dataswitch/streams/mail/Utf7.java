package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.EnumSet;

/** Reads UTF-7 (RFC 2152), which old Exchange servers write and the JDK does not know. */
final class Utf7 {
    private Utf7() {}

    /** Whatever is not valid becomes U+FFFD. */
    static String decode(Bytes bytes) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < bytes.size()) {
            int c = bytes.at(at++);
            if (c != '+') {
                text.append(c < 0x80 ? (char) c : '\uFFFD');
                continue;
            }
            int start = at;
            while (at < bytes.size() && TransferEncodings.base64Value(bytes.at(at)) >= 0) at++;
            text.append(
                    at == start
                            ? "+"
                            : TransferEncodings.base64(bytes.slice(start, at), EnumSet.noneOf(Repair.class))
                                    .text(UTF_16BE));
            if (at < bytes.size() && bytes.at(at) == '-') at++;
        }
        return text.toString();
    }
}
