package dataswitch.config.directory;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Splits CSV text into rows, after finding its separator and its header. */
final class Sheet {
    static final int MAX_ROWS = 500_000;

    /** Receives the rows below the header, with the row numbers that a spreadsheet shows. */
    interface RowConsumer {
        void accept(int number, List<String> fields) throws InvalidConfiguration;
    }

    private static final int MAX_ROWS_ABOVE_HEADER = 100;
    private static final int MAX_ROW_LENGTH = 250_000;
    private static final String SEPARATORS = ",;\t|";
    /** Excel takes the separator from this line, and does not show the line as a row. */
    private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([^\"\\n])\"?[,;\\t ]*\\n");

    private static final Pattern ADDRESS_LIKE = Pattern.compile("[='\"+]*\\d[\\d .,]*\"?|\\S+@\\S+");

    private final Path file;
    private final String text;
    private final char separator;
    private final HeaderRow header;
    private final int headerRow;

    private Sheet(Path file, String text, char separator, HeaderRow header, int headerRow) {
        this.file = file;
        this.text = text;
        this.separator = separator;
        this.header = header;
        this.headerRow = headerRow;
    }

    /** Chooses the separator that yields the most known headings. */
    static Sheet open(Path file, String content, AddressTable addresses) throws InvalidConfiguration {
        Matcher sepLine = SEP_LINE.matcher(content);
        boolean declared = sepLine.lookingAt();
        String text = declared ? content.substring(sepLine.end()) : content;
        Sheet best = null;
        for (char separator : ((declared ? sepLine.group(1) : "") + SEPARATORS).toCharArray()) {
            best = better(best, withSeparator(file, text, separator, addresses));
        }
        if (best == null) {
            throw new InvalidConfiguration(new ConfigError(
                    new SourceLocation(file.toString(), 0),
                    text.isBlank() ? "the file is empty" : "no row names a column of subscribers",
                    "Put a row of headings above the data, such as subscriber,name,groups; "
                            + addresses.suggestedHeadings("and") + " are understood too."));
        }
        Optional<String> repeated = best.header.repeated();
        if (repeated.isEmpty()) return best;
        throw new InvalidConfiguration(new BadField(
                        "two columns are headed like " + Fields.quoted(repeated.get()), "Join them, or rename one.")
                .at(file, best.headerRow));
    }

    /** A title row may look like a header, so the search continues until the data start. */
    private static @Nullable Sheet withSeparator(Path file, String text, char separator, AddressTable addresses) {
        Sheet best = null;
        RowSource source = new RowSource(text);
        try (CSVParser parser = parser(source, separator)) {
            for (CSVRecord record : parser) {
                source.nextRow();
                int row = (int) record.getRecordNumber();
                List<String> fields = fields(record);
                if (row > MAX_ROWS_ABOVE_HEADER
                        || (best != null && fields.stream().anyMatch(ADDRESS_LIKE.asMatchPredicate()))) break;
                best = better(
                        best,
                        HeaderRow.of(fields, addresses)
                                .map(header -> new Sheet(file, text, separator, header, row))
                                .orElse(null));
            }
            return best;
        } catch (IOException | UncheckedIOException e) {
            return best; // Usual with a wrong separator. With the right one, forEachRow reports the bad quote.
        }
    }

    private static @Nullable Sheet better(@Nullable Sheet first, @Nullable Sheet second) {
        if (first == null || second == null) return first == null ? second : first;
        return second.header.knownColumns() > first.header.knownColumns() ? second : first;
    }

    HeaderRow header() {
        return header;
    }

    /** Skips empty rows, and repeats of the header, which come from joining two files. */
    void forEachRow(RowConsumer rows) throws InvalidConfiguration {
        int row = 0;
        int filled = 0;
        RowSource source = new RowSource(text);
        try (CSVParser parser = parser(source, separator)) {
            for (CSVRecord record : parser) {
                source.nextRow();
                List<String> fields = fields(record);
                if (++row <= headerRow
                        || fields.stream().allMatch(String::isEmpty)
                        || fields.equals(header.headings())) {
                    continue;
                }
                if (++filled > MAX_ROWS) {
                    throw new InvalidConfiguration(new BadField(
                                    "the directory has over 500,000 rows",
                                    "List only the subscribers that need a name or a group.")
                            .at(file, row));
                }
                rows.accept(row, fields);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidConfiguration(new BadField(
                            source.isOverlong()
                                    ? "the row is over 250,000 characters long, or a quote in it is not closed"
                                    : "a field opens with a quote and does not end with one",
                            "Close the quote, and double any quote inside the field.")
                    .at(file, row + 1));
        }
    }

    private static List<String> fields(CSVRecord record) {
        return record.stream().map(Fields::normalised).toList();
    }

    private static CSVParser parser(RowSource source, char separator) throws IOException {
        return CSVParser.parse(
                source,
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(separator)
                        .setIgnoreSurroundingSpaces(true)
                        .get());
    }

    /** Limits the length of a row. The parser has no limit, and holds a whole row in many times its size. */
    private static final class RowSource extends StringReader {
        private int readOfRow;

        RowSource(String text) {
            super(text);
        }

        void nextRow() {
            readOfRow = 0;
        }

        boolean isOverlong() {
            return readOfRow > MAX_ROW_LENGTH;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (isOverlong()) throw new IOException("the row is too long");
            int count = super.read(buffer, offset, length);
            readOfRow += count;
            return count;
        }
    }
}
