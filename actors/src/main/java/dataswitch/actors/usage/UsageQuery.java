package dataswitch.actors.usage;

import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Asks for the first rows after a key, up to and including a period.
 *
 * @param application empty for all
 * @param subscriber empty for all
 */
public record UsageQuery(UsageKey after, String lastPeriod, String application, String subscriber, int limit) {
    /** One row of the answer. */
    public record Row(UsageKey key, Amounts amounts) {}

    public static UsageQuery ofDays(YearMonth month, String application, int limit) {
        return new UsageQuery(
                UsageKey.before(month.atDay(1).toString()), month.atEndOfMonth().toString(), application, "", limit);
    }

    public static UsageQuery ofSubscribers(YearMonth month, String application, int limit) {
        return new UsageQuery(UsageKey.before(month.toString()), month.toString(), application, "", limit);
    }

    public UsageQuery from(UsageKey newAfter) {
        return new UsageQuery(newAfter, lastPeriod, application, subscriber, limit);
    }

    public UsageQuery of(String oneSubscriber) {
        return new UsageQuery(after, lastPeriod, application, oneSubscriber, limit);
    }

    boolean matches(UsageKey key) {
        return UsageKey.IN_ORDER.compare(key, after) > 0
                && key.period().compareTo(lastPeriod) <= 0
                && (application.isEmpty() || application.equals(key.account().application()))
                && (subscriber.isEmpty() || subscriber.equals(key.subscriber()));
    }

    /** Adds up the answers from several sources. Each gave its first rows, so the first rows of the sum are whole. */
    public List<Row> sum(Stream<Row> rows) {
        Map<UsageKey, Amounts> sums = new TreeMap<>(UsageKey.IN_ORDER);
        rows.filter(row -> matches(row.key)).forEach(row -> sums.merge(row.key, row.amounts, Amounts::plus));
        return sums.entrySet().stream()
                .limit(limit)
                .map(sum -> new Row(sum.getKey(), sum.getValue()))
                .toList();
    }
}
