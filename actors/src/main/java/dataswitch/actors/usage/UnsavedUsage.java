package dataswitch.actors.usage;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What has been collected from the meters, and is not yet known to be in the database. It is not thread-safe. */
final class UnsavedUsage {
    /** Beyond this many rows, new subscribers are counted together. The accounts' totals stay exact. */
    private static final int MAX_ROWS = 200_000;

    /** A batch never changes, because a try whose answer was lost may have added it. */
    record Batch(long serial, SortedMap<UsageKey, Amounts> rows) {}

    private NavigableMap<UsageKey, Amounts> collecting = new TreeMap<>(UsageKey.IN_ORDER);
    private Batch batch = new Batch(0, new TreeMap<>(UsageKey.IN_ORDER));

    void collect(Meter meter, LocalDate today) {
        meter.collect().forEach((subscriber, amounts) -> {
            String period = subscriber.isEmpty()
                    ? today.toString()
                    : YearMonth.from(today).toString();
            UsageKey key = new UsageKey(period, meter.account(), subscriber);
            boolean fits = subscriber.isEmpty() || collecting.size() < MAX_ROWS || collecting.containsKey(key);
            collecting.merge(
                    fits ? key : new UsageKey(period, meter.account(), UsageKey.OTHERS), amounts, Amounts::plus);
        });
    }

    /** Returns the batch that has to be saved next, which is the same until {@link #onSaved}. */
    Batch nextBatch() {
        if (batch.rows.isEmpty() && !collecting.isEmpty()) {
            batch = new Batch(batch.serial + 1, collecting);
            collecting = new TreeMap<>(UsageKey.IN_ORDER);
        }
        return batch;
    }

    void onSaved() {
        batch = new Batch(batch.serial, new TreeMap<>(UsageKey.IN_ORDER));
    }

    boolean isEmpty() {
        return batch.rows.isEmpty() && collecting.isEmpty();
    }

    Stream<UsageQuery.Row> rows(UsageQuery query) {
        return Stream.of(batch.rows, collecting)
                .flatMap(rows -> rows.tailMap(query.after()).entrySet().stream()
                        .filter(row -> query.matches(row.getKey()))
                        .limit(query.limit()))
                .map(row -> new UsageQuery.Row(row.getKey(), row.getValue()));
    }
}
