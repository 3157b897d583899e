package dataswitch.loadtest.tetra;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.util.Optional;
import java.util.Set;

/**
 * One message on the simulated air. Addresses are digits, and the data is hex from the PI on.
 *
 * @param service the AI service: 9 to 11 for types 1 to 3, 12 for type 4, 13 for a status
 * @param repeater the repeater that carries it in direct mode, or {@link #DIRECT}
 */
public record AirMessage(String from, String to, int service, String hex, int repeater) {
    public static final int TYPE_4 = 12;
    public static final int STATUS = 13;
    public static final int DIRECT = -1;

    private static final Set<Integer> TEXT_PIS = Set.of(2, 9, 130, 137, 138, 220);

    public static boolean carriesText(int pi) {
        return TEXT_PIS.contains(pi);
    }

    /** Returns the coding scheme byte, followed by the text in that coding. */
    public static Bytes coded(String text) {
        boolean latin = ISO_8859_1.newEncoder().canEncode(text);
        return Bytes.of(latin ? 1 : 26).concat(Bytes.wrap(text.getBytes(latin ? ISO_8859_1 : UTF_16BE)));
    }

    int octet(int index) {
        return Integer.parseInt(hex.substring(2 * index, 2 * index + 2), 16);
    }

    int size() {
        return hex.length() / 2;
    }

    /** Whether this is an SDS-TRANSFER: a PI of 128 or more, followed by the hex digit 0. */
    boolean isTransfer() {
        return service == TYPE_4 && size() >= 3 && octet(0) >= 0x80 && hex.charAt(2) == '0';
    }

    /** Returns an answer that goes back on the path of this message. */
    AirMessage answer(String answeringRadio, int answerService, String answerHex) {
        return new AirMessage(answeringRadio, from, answerService, answerHex, repeater);
    }

    /**
     * Returns the index of the payload. In a transfer, the payload follows the forward block if there is such a block.
     */
    int payloadStart() {
        if (!isTransfer()) return 1;
        if ((octet(1) & 1) == 0 || size() < 4) return 3;
        return Math.min(size(), 4 + ((octet(3) & 7) == 1 ? 3 : (octet(3) & 7) == 2 ? 6 : 0));
    }

    /** Returns the text that a handset would show. The simulator knows only ISO 8859-1 and UTF-16. */
    public Optional<String> text() {
        int at = payloadStart();
        if (service != TYPE_4 || size() <= at || !carriesText(octet(0))) {
            return Optional.empty();
        }
        int coding = octet(at) & 0x7F;
        at += octet(at) >= 0x80 && isTransfer() ? 4 : 1;
        if (octet(0) == 138 && at < size()) at += 1 + octet(at);
        if (at > size() || (coding != 1 && coding != 26)) return Optional.empty();
        return Optional.of(Bytes.hex(hex.substring(2 * at)).text(coding == 1 ? ISO_8859_1 : UTF_16BE));
    }

    /** Returns the text in UTF-8, or else the payload. Empty for delivery reports and statuses. */
    public Optional<Bytes> telegram() {
        if (service != TYPE_4 || size() == 0 || (octet(0) >= 0x80 && !isTransfer())) return Optional.empty();
        return text().map(Bytes::utf8).or(() -> Optional.of(Bytes.hex(hex.substring(2 * payloadStart(), 2 * size()))));
    }

    /** Describes the content in a few words. */
    public String content() {
        if (service == STATUS && size() == 2) return "status " + Integer.parseInt(hex, 16);
        if (service != TYPE_4 || size() == 0) return "type " + (service - 8) + " " + hex;
        if (octet(0) >= 0x80 && size() == 4 && hex.charAt(2) == '1') {
            return "report " + hex.substring(4, 6) + " on reference " + octet(3);
        }
        return text().map(text -> "text \"" + Texts.printable(Bytes.utf8(text)) + "\"")
                .orElse("PI " + octet(0) + " " + hex.substring(2));
    }

    @Override
    public String toString() {
        return from + " -> " + to + (repeater == DIRECT ? "" : " via repeater " + repeater) + ": " + content();
    }
}
