package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Strict conversion between text and bytes. No character is replaced: bad input returns null, without an exception. */
public final class Texts {
    private Texts() {}

    /** Returns the named character set, or throws {@link IllegalArgumentException} with a message for the user. */
    public static Charset charset(String name) {
        if (!name.matches("\\w[\\w.:+-]*")
                || !Charset.isSupported(name)
                || !Charset.forName(name).canEncode()) {
            throw new IllegalArgumentException("there is no character set " + name);
        }
        return Charset.forName(name);
    }

    public static @Nullable String decode(Bytes bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        CharBuffer text = CharBuffer.allocate((int) Math.ceil(bytes.size() * (double) decoder.maxCharsPerByte()));
        boolean clean =
                decoder.decode(ByteBuffer.wrap(bytes.toArray()), text, true).isUnderflow()
                        && decoder.flush(text).isUnderflow();
        return clean ? text.flip().toString() : null;
    }

    public static @Nullable Bytes encode(String text, Charset charset) {
        CharsetEncoder encoder = charset.newEncoder();
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.ceil(text.length() * (double) encoder.maxBytesPerChar()));
        boolean clean = encoder.encode(CharBuffer.wrap(text), bytes, true).isUnderflow()
                && encoder.flush(bytes).isUnderflow();
        return clean ? Bytes.wrap(Arrays.copyOf(bytes.array(), bytes.position())) : null;
    }

    public static @Nullable Bytes convert(Bytes bytes, Charset from, Charset to) {
        String text = decode(bytes, from);
        return text == null ? null : encode(text, to);
    }

    /**
     * Formats any bytes for one line of a terminal. UTF-8 text is kept, and control or invalid bytes become escapes.
     */
    public static String printable(Bytes bytes) {
        String utf8 = decode(bytes, UTF_8);
        StringBuilder shown = new StringBuilder();
        (utf8 == null ? bytes.text(ISO_8859_1) : utf8).codePoints().forEach(c -> {
            if (c == '\\') {
                shown.append("\\\\");
            } else if (c == '\n') {
                shown.append("\\n");
            } else if (c == '\r') {
                shown.append("\\r");
            } else if (c < 0x80 ? Character.isISOControl(c) : utf8 == null) {
                shown.append("\\x%02X".formatted(c));
            } else if (isInvisible(c)) {
                shown.append("\\u{%X}".formatted(c));
            } else {
                shown.appendCodePoint(c);
            }
        });
        return shown.toString();
    }

    private static boolean isInvisible(int codePoint) {
        int type = Character.getType(codePoint);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }
}
