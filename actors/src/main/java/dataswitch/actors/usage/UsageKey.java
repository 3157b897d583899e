package dataswitch.actors.usage;

import java.util.Comparator;

/**
 * The key of one row of usage.
 *
 * @param period a day such as 2026-12-24, or for a subscriber a month such as 2026-12
 * @param subscriber empty for the account's total
 */
public record UsageKey(String period, Account account, String subscriber) {
    /** Stands for the subscribers that are not counted one by one. */
    public static final String OTHERS = "(others)";

    /** A month sorts just before its own days. */
    public static final Comparator<UsageKey> IN_ORDER = Comparator.comparing(UsageKey::period)
            .thenComparing(UsageKey::account, Account.IN_ORDER)
            .thenComparing(UsageKey::subscriber);

    /** Sorts before every real key of the period. */
    public static UsageKey before(String period) {
        return new UsageKey(
                period, new Account("", Integer.MIN_VALUE, Account.Direction.IN, Account.Kind.ACKNOWLEDGEMENT), "");
    }
}
