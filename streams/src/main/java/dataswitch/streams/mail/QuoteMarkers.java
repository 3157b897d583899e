package dataswitch.streams.mail;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Recognises the lines that mail programs put above a quoted mail. The more a line could also be the author's own, the
 * more other evidence of a reply it needs.
 */
final class QuoteMarkers {
    private static final int LONGEST_MARKER = 400;
    /** Limits the time for one mail. No reply has as many lines above its quote. */
    private static final int SEARCHED_LINES = 1000;

    private static final int MOST_WRAPPED_LINES = 3;
    private static final int MOST_BLOCK_LINES = 10;

    private static final Pattern FORWARD = Pattern.compile("(?iu)[- ]*+("
            + "(Begin )?forwarded message|(Anfang der )?weitergeleiteten? Nachricht"
            + "|(Début du )?message (transféré|réexpédié)"
            + "|(Inicio del )?mensaje reenviado|(Begin )?doorgestuurd bericht|Messaggio inoltrato|Mensagem encaminhada"
            + "|Vidarebefordrat (meddelande|brev|mejl)|Videresendt (meddelelse|melding|mail))( from .*)?[-: ]*");
    private static final Pattern ORIGINAL = Pattern.compile("(?iu)-{2,}+ ?((Original|Reply) Message"
            + "|Ursprüngliche Nachricht|Original-?nachricht|Message d['’]origine|Mensaje original"
            + "|Oorspronkelijk bericht|Messaggio originale|Mensagem original|Ursprungligt meddelande|Originalmeddelande"
            + "|Oprindelig meddelelse|Opprinnelig melding|Alkuperäinen viesti|Oryginalna wiadomość|Исходное сообщение"
            + ") ?-{2,}");
    private static final Pattern RULED_LINE = Pattern.compile("[-_]{5,}+|-{2,}+[^-]{1,40}-{2,}");

    private static final Pattern FIELD = Pattern.compile("\\*?(\\p{L}[\\p{L}\\p{M} -]{0,24}?) ?[:：]\\*?(.*)");
    private static final Pattern FROM = Pattern.compile("(?iu)From|Von|De|Da|Van|Från|Fra|Od|Lähettäjä|От");
    /** Outlook's word for the date. Alarms and forms write "Date". */
    private static final Pattern SENT =
            Pattern.compile("(?iu)Sent|Gesendet|Envoyé|Enviad[oa]( el| em)?|Inviato|Verzonden"
                    + "|Skickat|Sendt|Wysłano|Lähetetty|Отправлено");

    private static final Pattern WROTE =
            Pattern.compile("(?iu)wrote|writes|schrieb|écrit|escribió|escreveu|scritto|schreef"
                    + "|skrev|kirjoitti|napisał|pisze|napsal|írta|yazdı|a scris|έγραψε|написал|пишет|写道|寫道|작성|のメッセージ");
    private static final Pattern ATTRIBUTION_END = Pattern.compile("([:：]|wrote ?-*)$");
    private static final Pattern ADDRESS = Pattern.compile("[\\w.]@[\\w-]");
    private static final Pattern ENDS_IN_ADDRESS = Pattern.compile("@[\\w.-]+ ?[>\\])]+ ?[:：]$");
    private static final Pattern DATE = Pattern.compile("(?<!\\d)(19|20)\\d\\d(?!\\d)|\\d[./-]\\d\\d?[./-]\\d\\d");
    private static final Pattern TIME = Pattern.compile("\\d[:.h]\\d\\d");
    /** The switch writes a telegram's header into the subject and the text of its mail. */
    private static final Pattern TELEGRAM_HEADER = Pattern.compile("^[> ]*<[^ <>]+ \\d+>");

    private static final Pattern COMPARISON = Pattern.compile("^>=? ?[-+]?\\d");

    private final List<String> lines;
    private final String ownAddressEnd;
    private final boolean isReply;

    /** {@code isReply} tells whether something other than these lines shows the mail to be a reply. */
    QuoteMarkers(List<String> lines, String ownDomain, boolean isReply) {
        this.lines = lines;
        this.ownAddressEnd = "@" + ownDomain;
        this.isReply = isReply;
    }

    /** Returns the empty string for a line that does not exist, or is too long or too late to be a marker. */
    private String line(int index) {
        boolean fits = index >= 0
                && index < Math.min(lines.size(), SEARCHED_LINES)
                && lines.get(index).length() <= LONGEST_MARKER;
        return fits ? lines.get(index).strip() : "";
    }

    boolean startsForward(int index) {
        return FORWARD.matcher(line(index)).matches();
    }

    /** Whether the line quotes a telegram, or is an attribution. Apple Mail puts the attribution inside the quote. */
    boolean isCertainQuote(int index) {
        String line = line(index);
        return line.startsWith(">")
                && (has(TELEGRAM_HEADER, line) || (has(WROTE, line) && has(DATE, line) && has(TIME, line)));
    }

    /** Whether the line is like "&gt; 40 C in rack 2", and has no quoted neighbour. */
    boolean isComparison(int index) {
        return has(COMPARISON, line(index))
                && !line(index - 1).startsWith(">")
                && !line(index + 1).startsWith(">");
    }

    /** Whether a quoted mail starts here with its headers, or with a ruled line above them. */
    boolean startsOriginal(int index) {
        if (ORIGINAL.matcher(line(index)).matches()) return true;
        if (!RULED_LINE.matcher(line(index)).matches()) return startsHeaders(index);
        return startsHeaders(line(index + 1).isEmpty() ? index + 2 : index + 1);
    }

    private record Field(String label, String value) {}

    private boolean startsHeaders(int index) {
        List<Field> fields = fieldsAt(index);
        if (fields.size() < 2) return false;
        Field from = fields.get(0);
        boolean hasAddress = has(ADDRESS, from.value);
        boolean hasTime = fields.stream().skip(1).anyMatch(field -> has(TIME, field.value));
        if (FROM.matcher(from.label).matches()) {
            boolean isOutlook = SENT.matcher(fields.get(1).label).matches();
            if (isOutlook && (hasAddress || (isReply && fields.size() > 3))) return true;
            if (hasAddress && hasTime && (isReply || isOurs(from.value))) return true;
        }
        // In any other language, go by the values.
        if (fields.size() < 3 || !hasAddress || !hasTime) return false;
        return fields.stream().anyMatch(field -> has(TELEGRAM_HEADER, field.value))
                || (isReply && fields.size() > 3 && (isOurs(from.value) || has(DATE, fields.get(1).value)));
    }

    /** Returns the lines of the form "Label: value" from here on. A value may be wrapped inside its address. */
    private List<Field> fieldsAt(int index) {
        List<Field> fields = new ArrayList<>();
        for (int i = index; i < index + MOST_BLOCK_LINES; i++) {
            Matcher field = FIELD.matcher(line(i));
            if (field.matches()) {
                fields.add(new Field(field.group(1), field.group(2)));
            } else if (!fields.isEmpty() && has(ADDRESS, line(i))) {
                Field wrapped = fields.remove(fields.size() - 1);
                fields.add(new Field(wrapped.label, wrapped.value + line(i)));
            } else {
                break;
            }
        }
        return fields;
    }

    /**
     * If a sentence such as "On Monday Ann wrote:" ends in this line, returns the line in which it starts. Otherwise
     * returns -1.
     *
     * @param quoteStart the next line that is not blank
     */
    int startOfAttribution(int index, int quoteStart) {
        if (!has(ATTRIBUTION_END, line(index))) return -1;
        int start = startOfWrapped(index);
        String text = IntStream.rangeClosed(start, index).mapToObj(this::line).collect(joining(" "));
        boolean hasVerb = has(WROTE, text);
        boolean hasAddress = has(ADDRESS, text);
        boolean hasDate = has(DATE, text);
        boolean hasDateAndTime = hasDate && has(TIME, text);
        boolean isKnownReply = isReply || isOurs(text);
        boolean isAttribution;
        if (quoteStart < lines.size() && lines.get(quoteStart).startsWith(">") && !isComparison(quoteStart)) {
            isAttribution = (hasVerb && (isReply || hasAddress || hasDate))
                    || (hasDateAndTime && (isKnownReply || has(ENDS_IN_ADDRESS, text)))
                    || (isKnownReply && has(ENDS_IN_ADDRESS, text));
        } else {
            isAttribution = (hasVerb && hasAddress && (hasDateAndTime || isKnownReply))
                    || (hasDateAndTime && isKnownReply && (hasVerb || (text.contains("<") && hasAddress)));
        }
        return isAttribution && !text.startsWith(">") ? start : -1;
    }

    /** An attribution starts with its date, so one without a date may have started in the lines above. */
    private int startOfWrapped(int last) {
        for (int i = last; i > last - MOST_WRAPPED_LINES && !line(i).isEmpty(); i--) {
            if (i < last && line(i).matches(">.*|.*[.!?]")) break;
            if (has(DATE, line(i))) return has(TIME, line(i) + " " + line(i + 1)) ? i : last;
        }
        return last;
    }

    private boolean isOurs(String text) {
        return text.toLowerCase(Locale.ROOT).contains(ownAddressEnd);
    }

    private static boolean has(Pattern pattern, String text) {
        return pattern.matcher(text).find();
    }
}
