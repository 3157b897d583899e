package dataswitch.streams.mail;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeVisitor;

/** Finds what a person wrote, without the signature and the quoted thread below it. */
final class MailText {
    private static final int LONGEST_MARKER = 400;

    /** The time to parse HTML grows faster than linearly with the number of tags. */
    private static final int MAX_TAGS = 10_000;
    /** Limits the heap, because each line becomes an object. */
    private static final int MAX_LINES = 250_000;

    /** A line that starts a signature or quoted mail. It and all later lines are dropped. */
    private static final Pattern END = Pattern.compile(
            "-- ?|_{10,}|-{2,} ?(Original Message|Ursprüngliche Nachricht|Message d'origine|"
                    + "Oorspronkelijk bericht) ?-{2,}" + "|Sent from my .{1,40}|Get Outlook for .{1,60}",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern QUOTED_FROM = Pattern.compile("\\*?(From|Von|De|Van|Från) ?:\\*? .*@.*");
    private static final Pattern QUOTED_NEXT =
            Pattern.compile("\\*?(Sent|Date|To|Gesendet|Envoyé|Verzonden|Skickat) ?:.*");

    /**
     * The line before a quote, such as "On Monday Ann wrote:". In any language it has a time or an address, and a
     * colon.
     */
    private static final Pattern ATTRIBUTION = Pattern.compile(".*(\\d[:.]\\d\\d|@|wrote).*:");

    private static final String QUOTES_IN_HTML =
            "blockquote, .gmail_quote, .gmail_signature, .moz-cite-prefix, .moz-signature, .yahoo_quoted,"
                    + " #Signature, #divRplyFwdMsg, [style~=(?i)display: ?none]";

    private MailText() {}

    static String ofPlain(String text) {
        List<String> lines = linesOf(text.replace('\u00A0', ' ').replace("\uFEFF", ""));
        List<String> kept = new ArrayList<>();
        for (int i = 0; i < lines.size() && !endsAt(lines, i); i++) {
            if (isQuoted(lines.get(i))) dropAttribution(kept);
            else kept.add(lines.get(i).stripTrailing());
        }
        return String.join("\n", kept).strip();
    }

    private static List<String> linesOf(String text) {
        List<String> lines = text.lines().limit(MAX_LINES + 1).toList();
        if (lines.size() > MAX_LINES) throw new IllegalArgumentException("its text has over " + MAX_LINES + " lines");
        return lines;
    }

    /** A line such as "&gt;50 bar" is not a quote. */
    private static boolean isQuoted(String line) {
        return line.equals(">") || line.startsWith("> ") || line.startsWith(">>");
    }

    private static boolean endsAt(List<String> lines, int index) {
        return matches(END, lines.get(index))
                || (matches(QUOTED_FROM, lines.get(index))
                        && index + 1 < lines.size()
                        && matches(QUOTED_NEXT, lines.get(index + 1)));
    }

    /** Removes the line that introduces a quote, which may be wrapped over two lines. */
    private static void dropAttribution(List<String> kept) {
        while (!kept.isEmpty() && kept.get(kept.size() - 1).isEmpty()) kept.remove(kept.size() - 1);
        int last = kept.size() - 1;
        boolean wrapped = last >= 1
                && kept.get(last - 1).matches("(On|Am|Le|Op|Den|El) .{0,200}\\d[:.]\\d\\d.{0,200}")
                && matches(ATTRIBUTION, kept.get(last - 1) + kept.get(last));
        if (wrapped || (last >= 0 && matches(ATTRIBUTION, kept.get(last)))) {
            kept.subList(wrapped ? last - 1 : last, last + 1).clear();
        }
    }

    private static boolean matches(Pattern marker, String line) {
        return line.length() <= LONGEST_MARKER && marker.matcher(line.strip()).matches();
    }

    /** RFC 3676: a line that ends in a space goes on in the next. */
    static String unflowed(String text, boolean deleteSpace) {
        StringBuilder joined = new StringBuilder();
        text.lines().forEach(stuffed -> {
            String line = stuffed.startsWith(" ") ? stuffed.substring(1) : stuffed;
            boolean flows = line.endsWith(" ") && !line.equals("-- ") && !line.startsWith(">");
            joined.append(line, 0, line.length() - (flows && deleteSpace ? 1 : 0))
                    .append(flows ? "" : "\n");
        });
        return joined.toString();
    }

    private static String requireTagLimit(String html) {
        int at = -1;
        for (int tags = 0; tags <= MAX_TAGS; tags++) {
            at = html.indexOf('<', at + 1);
            if (at < 0) return html;
        }
        throw new IllegalArgumentException("its HTML has over " + MAX_TAGS + " tags");
    }

    static String ofHtml(String html) {
        org.jsoup.nodes.Element body = Jsoup.parse(requireTagLimit(html)).body();
        // Outlook puts the quoted thread after its marker element, not inside it.
        org.jsoup.nodes.Element thread = body.getElementById("divRplyFwdMsg");
        if (thread != null) thread.nextElementSiblings().remove();
        body.select(QUOTES_IN_HTML).remove();
        StringBuilder text = new StringBuilder();
        body.traverse(new NodeVisitor() {
            @Override
            public void head(org.jsoup.nodes.Node node, int depth) {
                if (node instanceof TextNode words) {
                    text.append(
                            node.parent() != null && node.parent().nameIs("pre") ? words.getWholeText() : words.text());
                }
                if (node.nameIs("br")) text.append('\n');
                tail(node, depth);
            }

            @Override
            public void tail(org.jsoup.nodes.Node node, int depth) {
                boolean open = !text.isEmpty() && text.charAt(text.length() - 1) != '\n';
                if (open && node instanceof org.jsoup.nodes.Element element && element.isBlock()) {
                    text.append(element.nameIs("td") ? ' ' : '\n');
                }
            }
        });
        return ofPlain(linesOf(text.toString()).stream()
                .map(String::strip)
                .collect(joining("\n"))
                .replaceAll("\n{3,}", "\n\n"));
    }
}
