package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The parts of a mail that a mail program would show as its text, in their order. */
final class MailBody {
    private static final Pattern META_CHARSET = Pattern.compile("(?i)<meta [^>]{0,100}charset=[\"']?([\\w.:-]+)");
    private static final Pattern NOT_PROSE = Pattern.compile("text/(x-)?(v?calendar|vcard|directory|rfc822-headers)");

    private record Piece(String text, boolean isHtml) {}

    private final List<Piece> pieces = new ArrayList<>();

    /** Throws {@link IllegalArgumentException} with the cause if the text is over a limit. */
    MailBody(List<MimePart> parts, Set<Repair> repairs) {
        for (MimePart part : parts) pieces.add(new Piece(decoded(part, repairs), isHtml(part)));
        long tags = pieces.stream()
                .filter(Piece::isHtml)
                .flatMapToInt(piece -> piece.text.chars())
                .filter(c -> c == '<')
                .count();
        if (tags > HtmlText.MAX_TAGS) {
            throw new IllegalArgumentException("its HTML has over " + HtmlText.MAX_TAGS + " tags");
        }
    }

    /** A mail has several text parts if a picture is in the middle of its text, or a server has added a footer. */
    static List<MimePart> shownParts(MimePart part) {
        if (part.children().isEmpty()) return isProse(part) && !part.isAttached() ? List.of(part) : List.of();
        List<List<MimePart>> children = part.children().stream()
                .map(MailBody::shownParts)
                .filter(parts -> !parts.isEmpty())
                .toList();
        if (!part.type().equals("multipart/alternative")) {
            return children.stream().flatMap(List::stream).toList();
        }
        return Stream.of("text/plain", "text/html", "text/")
                .flatMap(type -> children.stream()
                        .filter(parts -> parts.stream().anyMatch(it -> it.type().startsWith(type) && !isBlank(it))))
                .findFirst()
                .orElse(List.of());
    }

    static boolean isProse(MimePart part) {
        return part.type().startsWith("text/")
                && !NOT_PROSE.matcher(part.type()).matches();
    }

    private static boolean isHtml(MimePart part) {
        return part.type().endsWith("html");
    }

    private static boolean isBlank(MimePart part) {
        return part.bytes(EnumSet.noneOf(Repair.class)).text(UTF_8).isBlank();
    }

    private static String decoded(MimePart part, Set<Repair> repairs) {
        Bytes bytes = part.bytes(repairs);
        String charset = part.parameter("charset");
        if (charset.isEmpty() && isHtml(part)) {
            Matcher meta = META_CHARSET.matcher(
                    bytes.slice(0, Math.min(bytes.size(), 1024)).text(ISO_8859_1));
            if (meta.find()) charset = meta.group(1);
        }
        String text = MailCharsets.decode(bytes, charset, repairs);
        return part.parameter("format").equalsIgnoreCase("flowed") && !isHtml(part)
                ? FlowedText.joined(text, part.parameter("delsp").equalsIgnoreCase("yes"))
                : text;
    }

    String whole() {
        return MailText.whole(joined(HtmlText::whole));
    }

    /** Returns the text without the signature and quoted mail. */
    String ownWords(String ownDomain, boolean isReply) {
        List<HtmlText> html = new ArrayList<>();
        String text = joined(markup -> {
            HtmlText part = HtmlText.withoutQuotes(markup, isReply);
            html.add(part);
            return part.text();
        });
        return MailText.ownWords(text, ownDomain, isReply || html.stream().anyMatch(HtmlText::hadQuote))
                .orElseGet(this::whole);
    }

    private String joined(UnaryOperator<String> textOfHtml) {
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            String text = piece.isHtml ? textOfHtml.apply(piece.text) : piece.text;
            // Some senders call a plain text and its HTML form "mixed", though they are alternatives.
            boolean repeats = i > 0 && pieces.get(i - 1).isHtml != piece.isHtml && hasSameWords(text, texts.get(i - 1));
            texts.add(repeats ? "" : text);
        }
        return texts.stream().filter(text -> !text.isBlank()).collect(joining("\n"));
    }

    private static boolean hasSameWords(String one, String other) {
        return one.replaceAll("\\s+", "").equals(other.replaceAll("\\s+", ""));
    }
}
