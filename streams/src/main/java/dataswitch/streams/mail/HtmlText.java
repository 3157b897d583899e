package dataswitch.streams.mail;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeVisitor;

/**
 * The text of an HTML part.
 *
 * @param hadQuote whether a quoted mail was left out. A line with only "&gt;" stands in its place.
 */
record HtmlText(String text, boolean hadQuote) {
    /** The time to parse HTML grows faster than linearly with the number of tags. */
    static final int MAX_TAGS = 10_000;

    private static final String HIDDEN = "[style~=(?i)display: ?none]";
    private static final String SIGNATURES = ".gmail_signature, .gmail_signature_prefix, .moz-signature, #Signature";
    /** Gmail also indents the author's own text with a blockquote, but gives that no class. */
    private static final String QUOTES = "blockquote[type=cite], blockquote.gmail_quote, .yahoo_quoted, #divRplyFwdMsg";

    static String whole(String html) {
        return render(parse(html));
    }

    /** Leaves out what the markup shows to be a quoted mail or a signature. */
    static HtmlText withoutQuotes(String html, boolean isReply) {
        Element body = parse(html);
        // Outlook puts the quoted thread after its marker element, not inside it.
        Element thread = body.getElementById("divRplyFwdMsg");
        if (thread != null) thread.nextElementSiblings().remove();
        List<Element> quotes = body.select(QUOTES);
        if (quotes.isEmpty() && isReply) quotes = body.select("blockquote");
        quotes.forEach(quote -> quote.tagName("div").text(">"));
        body.select(SIGNATURES).remove();
        return new HtmlText(render(body), !quotes.isEmpty());
    }

    private static Element parse(String html) {
        Element body = Jsoup.parse(html).body();
        body.select(HIDDEN).remove();
        return body;
    }

    private static String render(Element body) {
        StringBuilder text = new StringBuilder();
        body.traverse(new NodeVisitor() {
            @Override
            public void head(Node node, int depth) {
                if (node instanceof TextNode words) {
                    text.append(
                            node.parent() != null && node.parent().nameIs("pre") ? words.getWholeText() : words.text());
                }
                if (node.nameIs("br")) text.append('\n');
                tail(node, depth);
            }

            @Override
            public void tail(Node node, int depth) {
                boolean open = !text.isEmpty() && text.charAt(text.length() - 1) != '\n';
                if (open && node instanceof Element element && element.isBlock()) {
                    text.append(element.nameIs("td") || element.nameIs("th") ? ' ' : '\n');
                }
            }
        });
        return MailText.linesOf(text.toString()).stream()
                .map(line -> line.equals(Signatures.SEPARATOR) ? line : line.strip())
                .collect(joining("\n"))
                .replaceAll("\n{3,}", "\n\n")
                .strip();
    }
}
