package dataswitch.actors.mlp;

import static java.util.stream.Collectors.joining;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far a subscription to events has come, so that another node can go on from there.
 *
 * @param reported the number of events reported for each target. It is empty before the subscription has first run.
 * @param seen empty if the subscription has never run, or has run only on release 0.1.0
 */
record Progress(List<Integer> reported, Optional<Seen> seen) {
    static final Progress NONE = new Progress(List.of(), Optional.empty());

    /** When the last position was received, and which targets were then inside the area. */
    record Seen(long upToMs, BitSet inside) {}

    static Progress ofColumns(String reported, @Nullable String seen) {
        return new Progress(
                reported.isEmpty()
                        ? List.of()
                        : Stream.of(reported.split(",", -1))
                                .map(Integer::valueOf)
                                .toList(),
                Optional.ofNullable(seen)
                        .map(text -> text.split(" ", 2))
                        .map(words -> new Seen(
                                Long.parseLong(words[0]),
                                BitSet.valueOf(HexFormat.of().parseHex(words[1])))));
    }

    String reportedColumn() {
        return reported.stream().map(String::valueOf).collect(joining(","));
    }

    @Nullable
    String seenColumn() {
        return seen.map(it -> it.upToMs + " " + HexFormat.of().formatHex(it.inside.toByteArray()))
                .orElse(null);
    }
}
