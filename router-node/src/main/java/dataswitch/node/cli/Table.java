package dataswitch.node.cli;

import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns of text for a terminal. */
final class Table {
    private Table() {}

    /** {@code headings} are separated by |. A table ends in an empty line, and one without rows has no lines. */
    static List<String> lines(String headings, Stream<List<String>> body) {
        List<List<String>> rows = Stream.concat(Stream.of(List.of(headings.split("\\|", -1))), body)
                .map(row -> row.stream()
                        .map(cell -> Texts.printable(Bytes.utf8(cell)))
                        .toList())
                .toList();
        if (rows.size() == 1) return List.of();
        String format = IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> "%-"
                        + rows.stream()
                                .mapToInt(row -> row.get(column).length() + 2)
                                .max()
                                .orElseThrow() + "s")
                .collect(joining());
        return Stream.concat(
                        rows.stream()
                                .map(row -> String.format(format, row.toArray()).stripTrailing()),
                        Stream.of(""))
                .toList();
    }
}
