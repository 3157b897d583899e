package dataswitch.loadtest.carrier;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits and joins short messages as phones do. User data here has one septet in each byte, after its header. */
final class Phones {
    static final int GSM = 0;
    static final int BINARY = 4;
    static final int UCS_2 = 8;
    private static final Pattern SHARED_WITH_ASCII = Pattern.compile("[ -#%-?A-Za-z]*");

    private static final String FIRST_ROWS = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\u001BÆæßÉ";
    private static final String REPLACED_ASCII = "$¤@¡[Ä\\Ö]Ñ^Ü_§`¿{ä|ö}ñ~ü\u007Fà";
    private static final String ESCAPED = "\u0014^({)}/\\<[=~>]@|e€";
    private static final int MAX_INCOMPLETE = 1000;

    /** One short message. A long text needs several parts. */
    record Part(int coding, Bytes header, Bytes data) {}

    private final Consumer<ReceivedMessage> onMessage;
    private final Map<String, NavigableMap<Integer, Bytes>> incomplete = new HashMap<>();
    private int reference;

    Phones(Consumer<ReceivedMessage> onMessage) {
        this.onMessage = onMessage;
    }

    /**
     * Splits content into parts. Uses the GSM alphabet if all characters are common to GSM and ASCII, binary if the
     * content is not UTF-8, and otherwise UCS-2.
     */
    synchronized List<Part> encode(Bytes content) {
        String text = Texts.decode(content, UTF_8);
        int coding = text == null ? BINARY : SHARED_WITH_ASCII.matcher(text).matches() ? GSM : UCS_2;
        Bytes data = text != null && coding == UCS_2 ? Bytes.wrap(text.getBytes(UTF_16BE)) : content;
        if (data.size() <= (coding == GSM ? 160 : 140)) return List.of(new Part(coding, Bytes.EMPTY, data));
        int partSize = coding == GSM ? 153 : 134;
        int total = (data.size() + partSize - 1) / partSize;
        reference++;
        return IntStream.range(0, total)
                .mapToObj(i -> new Part(
                        coding,
                        Bytes.of(5, 0, 3, reference, total, i + 1),
                        data.slice(i * partSize, Math.min(data.size(), (i + 1) * partSize))))
                .toList();
    }

    synchronized void receive(String from, String to, Part part) {
        int at = 1;
        while (at < part.header.size() && part.header.at(at) != 0) at += 2 + part.header.at(at + 1);
        Bytes data = part.data;
        if (at < part.header.size()) {
            if (incomplete.size() >= MAX_INCOMPLETE) incomplete.clear();
            String key = to + " " + part.header.at(at + 2);
            NavigableMap<Integer, Bytes> parts = incomplete.computeIfAbsent(key, first -> new TreeMap<>());
            parts.put(part.header.at(at + 4), data);
            if (parts.size() < part.header.at(at + 3)) return;
            incomplete.remove(key);
            data = parts.values().stream().reduce(Bytes.EMPTY, Bytes::concat);
        }
        onMessage.accept(new ReceivedMessage(
                from,
                to,
                part.coding == GSM
                        ? Bytes.utf8(gsm(data))
                        : part.coding == UCS_2 ? Bytes.utf8(data.text(UTF_16BE)) : data));
    }

    private static String gsm(Bytes septets) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < septets.size(); i++) {
            int code = septets.at(i);
            if (i > 0 && septets.at(i - 1) == 0x1B) {
                text.append(paired(ESCAPED, code));
            } else if (code != 0x1B) {
                text.append(code < FIRST_ROWS.length() ? FIRST_ROWS.charAt(code) : paired(REPLACED_ASCII, code));
            }
        }
        return text.toString();
    }

    private static char paired(String pairs, int code) {
        for (int i = 0; i < pairs.length(); i += 2) {
            if (pairs.charAt(i) == code) return pairs.charAt(i + 1);
        }
        return (char) code;
    }
}
