package dataswitch.actors.usage;

import java.util.Comparator;

/**
 * Whose traffic of what kind has passed which gateway, and in which direction.
 *
 * @param application the sender's application; empty for what a link dropped before it could name a gateway
 */
public record Account(String application, int gatewayId, Direction direction, Kind kind) {
    /** The database sorts these and the kinds by name, so both are listed in alphabetical order. */
    public enum Direction {
        IN,
        OUT
    }

    /** Only {@link #TRAFFIC} is the application's own doing. */
    public enum Kind {
        /** A link's answers to radios. They take air time, but are no telegrams. */
        ACKNOWLEDGEMENT,
        /** Telegrams whose only destination was the location server. The ledger counts them as delivered. */
        LOCATED,
        /** The location server's messages to radios. */
        ORDER,
        /** Delivery reports for applications. */
        REPORT,
        TRAFFIC
    }

    public static final Comparator<Account> IN_ORDER = Comparator.comparing(Account::application)
            .thenComparingInt(Account::gatewayId)
            .thenComparing(Account::direction)
            .thenComparing(Account::kind);

    static Account sentBy(String application, int gatewayId) {
        return new Account(application, gatewayId, Direction.OUT, Kind.TRAFFIC);
    }
}
