package dataswitch.streams.mail;

/** Joins the lines of format=flowed (RFC 3676), where a line that ends in a space goes on in the next. */
final class FlowedText {
    private FlowedText() {}

    static String joined(String text, boolean deleteSpace) {
        StringBuilder joined = new StringBuilder();
        int openDepth = -1; // The quote depth of the line that goes on, if there is one.
        for (String line : MailText.linesOf(text)) {
            int depth = 0;
            while (line.startsWith(">", depth)) {
                depth++;
            }
            String words = line.substring(line.startsWith(" ", depth) ? depth + 1 : depth);
            boolean isSeparator = words.equals(Signatures.SEPARATOR);
            boolean continues = depth == openDepth && !isSeparator && !words.isEmpty();
            if (!continues && openDepth >= 0) joined.append('\n');
            joined.append(continues || depth == 0 ? words : line);
            openDepth = words.endsWith(" ") && !isSeparator ? depth : -1;
            if (openDepth < 0) {
                joined.append('\n');
            } else if (deleteSpace) {
                joined.setLength(joined.length() - 1);
            }
        }
        return joined.toString();
    }
}
