package dataswitch.actors.usage;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** Counts one account since the node's start. Any thread may count, and one at a time may collect. */
final class Meter {
    /** Between two collections, which are less than a second apart. */
    private static final int MAX_SUBSCRIBERS = 100_000;

    private final Account account;

    /** Telegrams of UDP and TCP, which are one part each. */
    private final LongAdder whole = new LongAdder();

    private final LongAdder wholeBytes = new LongAdder();
    private final LongAdder admitted = new LongAdder();
    private Amounts others = Amounts.ZERO;
    private Map<String, Amounts> bySubscriber = new HashMap<>();
    private Amounts collected = Amounts.ZERO;

    Meter(Account account) {
        this.account = account;
    }

    Account account() {
        return account;
    }

    /** The busy case takes no lock. */
    void addWhole(int bytes) {
        whole.increment();
        wholeBytes.add(bytes);
    }

    void admit() {
        admitted.increment();
    }

    /** {@code subscriber} is empty if the gateway's subscribers are not counted one by one. */
    synchronized void add(String subscriber, Amounts amounts) {
        others = others.plus(amounts);
        if (subscriber.isEmpty()) return;
        boolean fits = bySubscriber.size() < MAX_SUBSCRIBERS || bySubscriber.containsKey(subscriber);
        bySubscriber.merge(fits ? subscriber : UsageKey.OTHERS, amounts, Amounts::plus);
    }

    synchronized Amounts total() {
        long telegrams = whole.sum();
        return others.plus(new Amounts(telegrams, telegrams, wholeBytes.sum(), 0, admitted.sum()));
    }

    /** The total at the last collection. */
    synchronized Amounts collected() {
        return collected;
    }

    /** Returns what has been counted since the last call, by subscriber. The empty name has the account's total. */
    synchronized Map<String, Amounts> collect() {
        Amounts total = total();
        if (total.equals(collected)) return Map.of();
        Map<String, Amounts> counted = bySubscriber;
        bySubscriber = new HashMap<>();
        counted.put("", total.minus(collected));
        collected = total;
        return counted;
    }
}
