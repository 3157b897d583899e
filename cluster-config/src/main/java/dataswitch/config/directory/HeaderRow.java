package dataswitch.config.directory;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The row that names the columns.
 *
 * @param subscribers the columns that hold addresses; a row may fill several
 * @param columns the index of each other known column
 * @param repeated a heading that occurs twice, if there is one
 */
record HeaderRow(
        List<String> headings,
        List<AddressColumn> subscribers,
        Map<Column, Integer> columns,
        Optional<String> repeated) {
    /** A column of addresses, with the kind of address that its heading implies. */
    record AddressColumn(int index, Optional<AddressRules> kind) {}

    /** The known columns, each with its headings in the order of preference. */
    enum Column {
        SUBSCRIBER("subscriber", "subscribers", "subscriberid", "subscribernumber"),
        /** Used only if no other column holds addresses, because it may hold a street address or a serial number. */
        ADDRESS("address", "number"),
        SERVICE("service", "bearer"),
        NAME("name", "names", "displayname", "callsign", "alias", "label"),
        GROUPS("groups", "group"),
        APPLICATION("application", "app"),
        CELL("cell", "cellname");

        private final String words;

        Column(String... words) {
            this.words = String.join(" ", words);
        }
    }

    private static final Pattern NOT_LETTERS = Pattern.compile("\\(.*\\)|[^\\p{L}]");

    /** Returns empty if the row names no column of addresses. */
    static Optional<HeaderRow> of(List<String> headings, AddressTable addresses) {
        List<String> words = headings.stream()
                .map(heading -> NOT_LETTERS
                        .matcher(Fields.shortened(heading).toLowerCase(Locale.ROOT))
                        .replaceAll(""))
                .toList();
        Map<Column, Integer> columns = new EnumMap<>(Column.class);
        for (Column column : Column.values()) {
            Stream.of(column.words.split(" "))
                    .filter(words::contains)
                    .findFirst()
                    .ifPresent(word -> columns.put(column, words.indexOf(word)));
        }
        Integer address = columns.remove(Column.ADDRESS);
        Integer subscriber = columns.remove(Column.SUBSCRIBER);
        List<AddressColumn> sources = subscriber != null
                ? List.of(new AddressColumn(subscriber, Optional.empty()))
                : ofKnownKinds(words, addresses);
        if (sources.isEmpty() && address != null) sources = List.of(new AddressColumn(address, Optional.empty()));
        if (sources.isEmpty()) return Optional.empty();
        Optional<String> repeated = Stream.concat(
                        columns.values().stream(),
                        sources.stream().filter(it -> it.kind().isEmpty()).map(AddressColumn::index))
                .filter(index -> words.lastIndexOf(words.get(index)) != index)
                .map(headings::get)
                .findFirst();
        return Optional.of(new HeaderRow(headings, sources, columns, repeated));
    }

    private static List<AddressColumn> ofKnownKinds(List<String> words, AddressTable addresses) {
        List<AddressColumn> sources = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            Optional<AddressRules> kind = addresses.forHeading(words.get(i));
            if (kind.isPresent()) sources.add(new AddressColumn(i, kind));
        }
        return sources;
    }

    int knownColumns() {
        return subscribers.size() + columns.size();
    }

    /** Returns an empty string if the sheet has no such column, or the row ends before it. */
    String field(List<String> row, Column column) {
        return Fields.unguarded(field(row, columns.getOrDefault(column, row.size())));
    }

    static String field(List<String> row, int index) {
        return index < row.size() ? row.get(index) : "";
    }
}
