package dataswitch.streams.mail;

import java.util.List;
import java.util.regex.Pattern;

/** Removes a signature, but only where a mail program has clearly marked or written it. */
final class Signatures {
    /** RFC 3676, 4.3. People do not type the space, so it tells a signature from a ruled line. */
    static final String SEPARATOR = "-- ";

    /** What a telephone adds, such as "Sent from my iPhone". It must name a product: "Sent from my truck" is text. */
    private static final Pattern DEVICE_LINE = Pattern.compile("(?iu)"
            + "(Sent|Get|Von|Gesendet|Envoyé|Enviado|Inviato|Verstuurd|Verzonden|Skickat|Sendt|Lähetetty|Wysłane)"
            + "( (from|my|meinem|von|de|depuis|mon|desde|mi|do|meu|da|vanaf|mijn|från|fra|min|z|Samsung)){0,3}"
            + " (iPhone|iPad|Android|BlackBerry|Galaxy|Outlook for (iOS|Android))(sta|'a)?"
            + "( (gesendet|smartphone|phone|device|tablet)){0,2}\\.?( ?<https?://\\S{1,60}>)?");

    private static final int LONGEST_SIGNATURE = 10;
    private static final int LONGEST_SIGNATURE_WITHOUT_SPACE = 4;

    private Signatures() {}

    /** {@code lines} must not end in a blank line. */
    static List<String> without(List<String> lines, boolean isReply) {
        int last = lines.size() - 1;
        int separator = lines.lastIndexOf(SEPARATOR);
        // Several separators are ruled lines after all.
        if (separator >= 0
                && lines.indexOf(SEPARATOR) == separator
                && (isReply || last - separator <= LONGEST_SIGNATURE)) {
            return lines.subList(0, separator);
        }
        // Some programs strip the separator's space.
        int bare = isReply ? lines.indexOf("--") : -1;
        if (bare > 0 && lines.get(bare - 1).isBlank() && last - bare <= LONGEST_SIGNATURE_WITHOUT_SPACE) {
            return lines.subList(0, bare);
        }
        return last >= 0 && DEVICE_LINE.matcher(lines.get(last).strip()).matches() ? lines.subList(0, last) : lines;
    }
}
