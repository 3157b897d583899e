package dataswitch.protocol.sms;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The content of a whole message, read leniently. What is no character becomes U+FFFD.
 *
 * @param telegram text as UTF-8, or binary data unchanged
 */
public record SmsText(Bytes telegram, Set<Repair> repairs) {
    static final char REPLACEMENT = '\uFFFD';

    /** Parts in the same coding are joined before they are decoded, because senders may split a character. */
    public static SmsText of(List<Segment> parts) {
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        Bytes telegram = Bytes.EMPTY;
        int start = 0;
        for (int end = 1; end <= parts.size(); end++) {
            repairs.addAll(parts.get(end - 1).repairs());
            if (end < parts.size() && haveSameCoding(parts.get(start), parts.get(end))) continue;
            telegram = telegram.concat(read(parts.subList(start, end), repairs));
            start = end;
        }
        return new SmsText(telegram, Set.copyOf(repairs));
    }

    private static boolean haveSameCoding(Segment first, Segment second) {
        return first.alphabet() == second.alphabet()
                && (first.alphabet() != Alphabet.GSM
                        || first.header().tables().equals(second.header().tables()));
    }

    private static Bytes read(List<Segment> run, Set<Repair> repairs) {
        Alphabet alphabet = run.get(0).alphabet();
        Bytes units = run.stream().map(Segment::units).reduce(Bytes.EMPTY, Bytes::concat);
        if (alphabet == Alphabet.GSM) {
            return Bytes.utf8(run.get(0).header().tables().decode(units, repairs));
        }
        Bytes sound = alphabet.telegram(units);
        if (sound != null) return sound;
        repairs.add(Repair.REPLACED_CHARACTERS);
        if (alphabet != Alphabet.UCS_2) return Bytes.utf8(units.text(alphabet.charset()));
        // A stray byte at the end of one part must not shift all the characters of the next parts.
        return damagedUtf16(
                units.size() % 2 == 0
                        ? List.of(units)
                        : run.stream().map(Segment::units).toList());
    }

    /** The JDK's decoder would also lose the character that follows half an emoji. */
    private static Bytes damagedUtf16(List<Bytes> pieces) {
        StringBuilder units = new StringBuilder();
        for (Bytes piece : pieces) {
            for (int at = 0; at < piece.size(); at += 2) {
                units.append(at + 1 < piece.size() ? (char) piece.number(at, 2) : REPLACEMENT);
            }
        }
        StringBuilder text = new StringBuilder();
        units.codePoints()
                .forEach(it -> text.appendCodePoint(Character.getType(it) == Character.SURROGATE ? REPLACEMENT : it));
        return Bytes.utf8(text.toString());
    }
}
