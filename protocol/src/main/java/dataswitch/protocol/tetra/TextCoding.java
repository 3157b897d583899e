package dataswitch.protocol.tetra;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Texts;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The text coding schemes of TETRA, by their number. */
public final class TextCoding {
    public static final int LATIN_1 = 1;
    public static final int UTF_16 = 26;
    public static final int LAST = 27;

    private static final int GSM = 0;
    private static final Map<Integer, String> TABLES =
            Map.of(10, CodePages.LATIN_6, 12, CodePages.LATIN_8, 27, CodePages.VISCII);
    private static final List<String> PC_PAGES =
            List.of("437", "737", "850", "852", "855", "857", "860", "861", "863", "865", "866", "869");

    private TextCoding() {}

    /** Returns null if the coding is unknown or the bytes are not valid in that coding. */
    public static @Nullable String decode(int coding, Bytes bytes, Gsm7.Packing packing) {
        if (coding > LAST) return null;
        if (coding == GSM) return Gsm7.decode(bytes, packing);
        String table = TABLES.get(coding);
        if (table == null) return Texts.decode(bytes, charset(coding));
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < bytes.size(); i++) text.append(table.charAt(bytes.at(i)));
        return text.toString();
    }

    /** For bytes that {@link #decode} refuses in a known coding. Writes U+FFFD for each part that is no character. */
    static String decodeReplacing(int coding, Bytes bytes) {
        if (coding != UTF_16) return bytes.text(charset(coding));
        // The JDK's decoder would also replace the sound character that follows half a surrogate pair.
        StringBuilder text = new StringBuilder();
        ByteBuffer.wrap(bytes.toArray())
                .asCharBuffer()
                .codePoints()
                .forEach(c -> text.appendCodePoint(Character.getType(c) == Character.SURROGATE ? '\uFFFD' : c));
        return bytes.size() % 2 == 0 ? text.toString() : text + "\uFFFD";
    }

    /**
     * Returns null if the coding lacks one of the characters. The switch never writes coding 0, because its packing is
     * unconfirmed.
     */
    public static @Nullable Bytes encode(int coding, String text) {
        String table = TABLES.get(coding);
        if (table == null) return Texts.encode(text, charset(coding));
        int[] codes = text.chars().map(table::indexOf).toArray();
        return Arrays.stream(codes).anyMatch(code -> code < 0) ? null : Bytes.of(codes);
    }

    private static Charset charset(int coding) {
        if (coding == UTF_16) return UTF_16BE;
        if (coding >= 14) return Charset.forName("cp" + PC_PAGES.get(coding - 14));
        return Charset.forName("ISO-8859-" + (coding <= 10 ? coding : coding + 2));
    }
}
