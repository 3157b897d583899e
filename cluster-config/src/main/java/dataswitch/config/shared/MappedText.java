package dataswitch.config.shared;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.hocon.HoconOutline;
import dataswitch.config.hocon.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A text that was put together from others. {@code origins} says where each of its lines came from. */
public record MappedText(String text, List<SourceLocation> origins) {
    /** Puts the content of each included file in the place of its include. */
    public static MappedText join(Path file) throws InvalidConfiguration {
        HoconFile.checkSyntax(file); // This also bounds the includes.
        Builder joined = new Builder();
        appendFile(file, joined);
        return joined.build();
    }

    private static void appendFile(Path file, Builder joined) throws InvalidConfiguration {
        MappedText source = of(file.toString(), TextFile.read(file));
        HoconOutline outline = new HoconOutline(source.text);
        Builder.Cursor cursor = joined.readerOf(source);
        cursor.skipTo(outline.content().start());
        for (HoconOutline.Include include : outline.includes()) {
            cursor.copyTo(include.whole().start());
            joined.endLine();
            appendFile(file.resolveSibling(include.name()), joined);
            joined.endLine();
            cursor.skipField(include.whole().end());
        }
        cursor.copyTo(outline.content().end());
    }

    public static MappedText of(String name, String text) {
        return new MappedText(
                text,
                IntStream.rangeClosed(1, (int) text.lines().count() + 1)
                        .mapToObj(line -> new SourceLocation(name, line))
                        .toList());
    }

    /** Line 0 stands for the text as a whole. */
    public SourceLocation originOf(int line) {
        if (line > 0 && line <= origins.size()) return origins.get(line - 1);
        return new SourceLocation(origins.isEmpty() ? "" : origins.get(0).file(), 0);
    }

    SourceLocation originAt(int index) {
        return originOf(
                1 + (int) text.chars().limit(index).filter(c -> c == '\n').count());
    }

    /** Collects pieces of other texts. Of several empty lines it keeps one, and none at the start of a block. */
    static final class Builder {
        private final StringBuilder text = new StringBuilder();
        private final StringBuilder line = new StringBuilder();
        private final List<SourceLocation> origins = new ArrayList<>();
        private SourceLocation origin = new SourceLocation("", 0);
        private boolean wasCut;

        /** Goes through one source from its start. */
        final class Cursor {
            private final MappedText source;
            private int index;
            private int lineNumber = 1;

            private Cursor(MappedText source) {
                this.source = source;
            }

            void copyTo(int end) {
                for (; index < end; index++) {
                    char c = source.text.charAt(index);
                    if (line.isEmpty()) origin = source.originOf(lineNumber);
                    if (c == '\n') {
                        lineNumber++;
                        endLine();
                    } else {
                        line.append(c);
                    }
                }
            }

            void skipTo(int end) {
                for (; index < end; index++) {
                    if (source.text.charAt(index) == '\n') lineNumber++;
                }
            }

            /** Also skips the comma that follows the field. */
            void skipField(int end) {
                skipTo(end);
                Matcher comma = Pattern.compile("\\s*+,").matcher(source.text).region(index, source.text.length());
                if (comma.lookingAt()) skipTo(comma.end());
                wasCut = true;
            }

            void replaceTo(int end, String replacement) {
                skipTo(end);
                line.append(replacement);
            }

            int index() {
                return index;
            }
        }

        Cursor readerOf(MappedText source) {
            return new Cursor(source);
        }

        /** A line of which a cut has left nothing is left out. */
        void endLine() {
            boolean isEmpty = line.toString().isBlank();
            boolean followsGap = text.isEmpty()
                    || text.charAt(Math.max(0, text.length() - 2)) == '\n'
                    || text.charAt(Math.max(0, text.length() - 2)) == '{';
            if (!isEmpty || !(wasCut || followsGap)) {
                text.append(line.toString().stripTrailing()).append('\n');
                origins.add(origin);
            }
            line.setLength(0);
            wasCut = false;
        }

        MappedText build() {
            wasCut = true;
            endLine();
            return new MappedText(text.toString(), List.copyOf(origins));
        }
    }
}
