package dataswitch.streams.mail;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what a person wrote, without the signature and the quoted thread. Whatever is in doubt is kept. */
final class MailText {
    /** Limits the heap, because each line becomes an object. */
    private static final int MAX_LINES = 250_000;
    /** A quoted line that is shorter than this was not wrapped. */
    private static final int WRAP_COLUMN = 65;

    private final List<String> lines;
    private final QuoteMarkers markers;
    private final List<String> kept = new ArrayList<>();
    private boolean isReply;

    private MailText(String text, String ownDomain, boolean isReply) {
        this.lines = linesOf(text);
        this.markers = new QuoteMarkers(lines, ownDomain, isReply);
        this.isReply = isReply;
    }

    /**
     * Returns empty for a forwarded mail, in which the quote is the message.
     *
     * @param isReply whether the headers or the markup show a reply. If they do not, the text itself may.
     */
    static Optional<String> ownWords(String text, String ownDomain, boolean isReply) {
        return new MailText(text, ownDomain, isReply).ownWords();
    }

    static String whole(String text) {
        return joined(linesOf(text));
    }

    static List<String> linesOf(String text) {
        List<String> lines = text.replace('\u00A0', ' ')
                .replace("\uFEFF", "")
                .lines()
                .limit(MAX_LINES + 1)
                .toList();
        if (lines.size() > MAX_LINES) throw new IllegalArgumentException("its text has over " + MAX_LINES + " lines");
        return lines;
    }

    private static String joined(List<String> lines) {
        return lines.stream().map(String::stripTrailing).collect(joining("\n")).strip();
    }

    private Optional<String> ownWords() {
        boolean wasKnownAsReply = isReply;
        isReply |= IntStream.range(0, lines.size()).anyMatch(markers::isCertainQuote);
        for (int i = 0; i < lines.size(); i++) {
            if (markers.startsForward(i)) return Optional.empty();
            if (markers.startsOriginal(i)) {
                isReply = true;
                break;
            }
            if (isQuoted(i)) continue;
            int next = nextWithText(i);
            int start = markers.startOfAttribution(i, next);
            if (start < 0) {
                kept.add(lines.get(i));
                continue;
            }
            for (int above = i - 1; above >= start && !isQuoted(above); above--) kept.remove(kept.size() - 1);
            dropBlankEnd();
            isReply = true;
            // Nothing shows where a quote without marks ends.
            if (next == lines.size() || !lines.get(next).startsWith(">")) break;
            i = endOfQuote(next) - 1;
        }
        dropBlankEnd();
        // A quote with no words of the author's, in a mail that is not marked as a reply, was pasted to be read.
        if (kept.isEmpty() && !wasKnownAsReply) return Optional.empty();
        return Optional.of(joined(Signatures.without(kept, isReply)));
    }

    private int endOfQuote(int start) {
        int end = start;
        while (end < lines.size() && lines.get(end).startsWith(">")) end++;
        return end;
    }

    private int nextWithText(int index) {
        int next = index + 1;
        // Searching from each of many blank lines would take quadratic time.
        if (lines.get(index).isBlank()) return next;
        while (next < lines.size() && lines.get(next).isBlank()) next++;
        return next;
    }

    private boolean isQuoted(int index) {
        if (!isReply) return false;
        return lines.get(index).startsWith(">") ? !markers.isComparison(index) : isRestOfQuotedLine(index);
    }

    /** Some programs wrap a quoted line, and give the rest no mark. An answer between quotes looks much the same. */
    private boolean isRestOfQuotedLine(int index) {
        if (index == 0 || index + 1 == lines.size() || lines.get(index).isEmpty()) return false;
        String above = lines.get(index - 1).stripTrailing();
        return above.startsWith(">")
                && lines.get(index + 1).startsWith(">")
                && above.length() >= WRAP_COLUMN
                && ".?!:".indexOf(above.charAt(above.length() - 1)) < 0
                && Character.isLowerCase(lines.get(index).charAt(0));
    }

    private void dropBlankEnd() {
        while (!kept.isEmpty() && kept.get(kept.size() - 1).isBlank()) kept.remove(kept.size() - 1);
    }
}
