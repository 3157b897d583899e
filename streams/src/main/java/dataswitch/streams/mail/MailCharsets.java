package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Texts;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a mail into text, even if their character set has an odd name, the wrong name or none. */
final class MailCharsets {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Pattern CODE_PAGE = Pattern.compile("(?:cp|ms|dos|win|windows|ibm)(\\d{3,4})");
    private static final Set<String> UTF_7 =
            Set.of("utf7", "unicode11utf7", "unicode20utf7", "csunicode11utf7", "cp65000");

    /** The JDK's name for each name that the JDK lacks. The keys are in the form of {@link #key}. */
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("iso88596i", "ISO-8859-6"),
            Map.entry("iso88596e", "ISO-8859-6"),
            Map.entry("iso88598i", "ISO-8859-8"),
            Map.entry("iso88598e", "ISO-8859-8"),
            Map.entry("macintosh", "x-MacRoman"),
            Map.entry("mac", "x-MacRoman"),
            Map.entry("macce", "x-MacCentralEurope"),
            Map.entry("macukrainian", "x-MacUkraine"),
            Map.entry("koi8ru", "KOI8-U"),
            Map.entry("ksc56011989", "EUC-KR"),
            Map.entry("korean", "EUC-KR"),
            Map.entry("uhc", "x-windows-949"),
            Map.entry("chinese", "GB2312"),
            Map.entry("gb231280", "GB2312"),
            Map.entry("cp65001", "UTF-8"),
            Map.entry("unicode11utf8", "UTF-8"));

    /** Mail programs name the standard set, but also write the characters that its successor has added. */
    private static final Map<String, String> SUPERSETS = Map.of(
            "EUC-KR", "x-windows-949",
            "GB2312", "GB18030",
            "GBK", "GB18030",
            "Shift_JIS", "windows-31j",
            "EUC-JP", "x-eucJP-Open",
            "ISO-2022-JP", "x-windows-iso2022jp",
            "Big5", "Big5-HKSCS",
            "ISO-8859-8", "windows-1255",
            "TIS-620", "x-windows-874");

    /** Every byte is valid in these sets, but their control codes are nearly always meant as Windows' characters. */
    private static final Map<String, String> READ_AS =
            Map.of("ISO-8859-1", "windows-1252", "ISO-8859-9", "windows-1254");

    /** The names that senders put on UTF-8 by mistake. Real text in these sets is almost never valid UTF-8. */
    private static final Set<String> OFTEN_WRONG = Set.of("US-ASCII", "windows-1252", "ISO-8859-15");

    private static final Map<String, Charset> KNOWN = known();

    private MailCharsets() {}

    private static Map<String, Charset> known() {
        Map<String, Charset> byKey = new HashMap<>();
        for (Charset charset : Charset.availableCharsets().values()) {
            byKey.put(key(charset.name()), charset);
            charset.aliases().forEach(alias -> byKey.putIfAbsent(key(alias), charset));
        }
        ALIASES.forEach((alias, name) -> byKey.put(alias, Charset.forName(name)));
        return Map.copyOf(byKey);
    }

    /** Leaves out what differs between spellings of one name: the case, the punctuation and a leading "x-". */
    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("^x-|[^a-z0-9]", "");
    }

    private static @Nullable Charset named(String key) {
        Charset charset = KNOWN.get(key);
        Matcher page = CODE_PAGE.matcher(key);
        if (page.matches()) {
            // The JDK takes cp932 and cp949 for IBM's sets, but in mail they are Microsoft's.
            charset = KNOWN.getOrDefault("windows" + page.group(1), KNOWN.get("cp" + page.group(1)));
        }
        return charset == null ? null : Charset.forName(READ_AS.getOrDefault(charset.name(), charset.name()));
    }

    /** {@code name} is empty if the sender has named no character set. */
    static String decode(Bytes bytes, String name, Set<Repair> repairs) {
        String key = key(name);
        if (UTF_7.contains(key)) return noteReplacements(Utf7.decode(bytes), repairs);
        Charset declared = declared(bytes, named(key));
        if (declared == null || OFTEN_WRONG.contains(declared.name())) {
            String utf8 = Texts.decode(bytes, UTF_8);
            if (utf8 != null) return fromUtf8(bytes, utf8, key, repairs);
        }
        String text = declared == null ? null : strictly(bytes, declared);
        return text != null ? text : guess(bytes, declared, repairs);
    }

    /** A byte order mark is more reliable than a name. */
    private static @Nullable Charset declared(Bytes bytes, @Nullable Charset named) {
        int start = bytes.size() < 2 ? 0 : bytes.number(0, 2);
        if (start == 0xFEFF) return UTF_16BE;
        if (start == 0xFFFE) return bytes.size() >= 4 && bytes.number(2, 2) == 0 ? named : UTF_16LE;
        if (start == 0xEFBB && bytes.size() > 2 && bytes.at(2) == 0xBF) return UTF_8;
        return UTF_16.equals(named) && (start & 0xFF) == 0 ? UTF_16LE : named;
    }

    private static String fromUtf8(Bytes bytes, String utf8, String key, Set<Repair> repairs) {
        // Japanese mail has seven bits, so it passes for ASCII. This escape sequence starts its characters.
        boolean japanese = utf8.contains("\u001B$B");
        if (japanese || (!key.isEmpty() && utf8.length() < bytes.size())) repairs.add(Repair.GUESSED_CHARSET);
        return japanese ? bytes.text(Charset.forName("ISO-2022-JP")) : utf8;
    }

    private static @Nullable String strictly(Bytes bytes, Charset charset) {
        String text = Texts.decode(bytes, charset);
        String superset = SUPERSETS.get(charset.name());
        return text != null || superset == null ? text : Texts.decode(bytes, Charset.forName(superset));
    }

    /** For bytes that do not fit their declared character set, or have none. */
    private static String guess(Bytes bytes, @Nullable Charset declared, Set<Repair> repairs) {
        String utf8 = bytes.text(UTF_8);
        Charset chosen;
        if (declared != null && !declared.equals(UTF_8) && !declared.equals(US_ASCII)) {
            chosen = utf8.indexOf('\uFFFD') < 0 && utf8.length() < bytes.size() ? UTF_8 : declared;
        } else {
            // One sound character of several bytes shows that this is UTF-8 with a fault, and no older set.
            chosen = utf8.chars().anyMatch(c -> c >= 0x80 && c != '\uFFFD') ? UTF_8 : WESTERN;
        }
        if (!chosen.equals(declared)) repairs.add(Repair.GUESSED_CHARSET);
        return noteReplacements(bytes.text(chosen), repairs);
    }

    private static String noteReplacements(String text, Set<Repair> repairs) {
        if (text.indexOf('\uFFFD') >= 0) repairs.add(Repair.REPLACED_CHARACTERS);
        return text;
    }
}
