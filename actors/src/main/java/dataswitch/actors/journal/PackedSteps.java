package dataswitch.actors.journal;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.streams.CopyId;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The steps of some copies, on their way to the node that is answering a search.
 *
 * @param copyCount how many of the copies that were asked for are covered, from the first
 */
public record PackedSteps(List<OfRun> runs, int copyCount) {
    /** Leaves room for the last copy's steps, and for the encoding, in a message between nodes. */
    private static final int ENOUGH_BYTES = 400 << 10;

    /** The steps that one run of one node has recorded, in the layout of a block, as Base64. */
    public record OfRun(String node, long run, String steps) {}

    private record Recorder(String node, long run) {}

    /** The second half of a search: reads every step of these copies. */
    static PackedSteps load(BlockTable table, List<CopyId> copies, long keptSinceNs) throws SQLException {
        Map<CopyId, List<LoggedStep>> byCopy = new LinkedHashMap<>();
        copies.forEach(copy -> byCopy.put(copy, new ArrayList<>()));
        Map<Long, List<Long>> timesByBucket = copies.stream()
                .map(copy -> copy.telegram().epochNs())
                .filter(epochNs -> epochNs >= keptSinceNs)
                .sorted()
                .collect(groupingBy(StepLayout::bucketOf));
        for (List<Long> inBucket : timesByBucket.values()) {
            long[] times = inBucket.stream().mapToLong(Long::longValue).toArray();
            table.visit(times[0], times[times.length - 1], List.of(), (bucket, heads) -> {
                for (BlockTable.Head head : heads) read(table, head, times, byCopy);
                return true;
            });
        }
        return pack(byCopy.values());
    }

    private static void read(BlockTable table, BlockTable.Head head, long[] times, Map<CopyId, List<LoggedStep>> byCopy)
            throws SQLException {
        if (LongStream.of(times).noneMatch(time -> time >= head.minNs() && time <= head.maxNs())) return;
        for (BlockReader steps = table.read(head); steps.next(); ) {
            List<LoggedStep> ofCopy =
                    Arrays.binarySearch(times, steps.epochNs()) < 0 ? null : byCopy.get(steps.copyId());
            if (ofCopy != null) ofCopy.add(new LoggedStep(head.node(), head.run(), steps.step()));
        }
    }

    private static PackedSteps pack(Collection<List<LoggedStep>> ofCopies) {
        Map<Recorder, BlockBuilder> builders = new LinkedHashMap<>();
        int copyCount = 0;
        for (List<LoggedStep> steps : ofCopies) {
            if (builders.values().stream().mapToInt(BlockBuilder::size).sum() > ENOUGH_BYTES) break;
            steps.forEach(logged -> builders.computeIfAbsent(
                            new Recorder(logged.node(), logged.run()), first -> new BlockBuilder(1024))
                    .add(logged.step()));
            copyCount++;
        }
        List<OfRun> runs = new ArrayList<>();
        builders.forEach((by, builder) -> runs.add(new OfRun(
                by.node,
                by.run,
                Base64.getEncoder().encodeToString(builder.toBlock(true).steps()))));
        return new PackedSteps(runs, copyCount);
    }

    public List<LoggedStep> unpack() {
        List<LoggedStep> all = new ArrayList<>();
        for (OfRun packed : runs) {
            for (BlockReader steps = new BlockReader(Base64.getDecoder().decode(packed.steps)); steps.next(); ) {
                all.add(new LoggedStep(packed.node, packed.run, steps.step()));
            }
        }
        return all;
    }
}
