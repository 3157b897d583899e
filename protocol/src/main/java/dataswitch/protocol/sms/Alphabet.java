package dataswitch.protocol.sms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Texts;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** The encoding of a short message. A unit is one byte, which for {@link #GSM} holds one septet. */
public enum Alphabet {
    GSM,
    ASCII,
    LATIN_1,
    CYRILLIC,
    HEBREW,
    UCS_2,
    BINARY;

    /** Returns the alphabet for a PDU's data coding scheme, or null if the message is compressed. */
    public static @Nullable Alphabet ofScheme(int dcs) {
        if (dcs >= 0xF0) return (dcs & 0x04) == 0 ? GSM : BINARY;
        if (dcs >= 0x80) return dcs >= 0xE0 ? UCS_2 : GSM;
        if ((dcs & 0x20) != 0) return null;
        return (dcs & 0x0C) == 0x04 ? BINARY : (dcs & 0x0C) == 0x08 ? UCS_2 : GSM;
    }

    /** Whether the scheme names no alphabet. {@link #ofScheme} then assumes GSM, as the standard demands. */
    static boolean isReserved(int dcs) {
        return dcs < 0x80 ? (dcs & 0x0C) == 0x0C : dcs < 0xC0;
    }

    /**
     * Converts units to a telegram: text becomes UTF-8, and binary data is unchanged. Returns null if the units are not
     * valid in this alphabet. {@link SmsText} reads those too.
     */
    public @Nullable Bytes telegram(Bytes units) {
        if (this == BINARY) return units;
        String text = this == GSM ? Gsm7.fromSeptets(units) : Texts.decode(units, charset());
        return text == null ? null : Bytes.utf8(text);
    }

    /** Encodes text as units. Returns null if this alphabet lacks one of the characters. */
    public @Nullable Bytes units(String text) {
        return this == GSM ? Gsm7.toSeptets(text) : Texts.encode(text, charset());
    }

    Charset charset() {
        return switch (this) {
            case ASCII -> US_ASCII;
            case CYRILLIC -> Charset.forName("ISO-8859-5");
            case HEBREW -> Charset.forName("ISO-8859-8");
            case UCS_2 -> java.nio.charset.StandardCharsets.UTF_16BE;
            default -> ISO_8859_1;
        };
    }
}
