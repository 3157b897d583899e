package dataswitch.protocol;

/** A set of subscribers, as one entry of a gateway's {@code subscribers} or a route's {@code from} names it. */
public sealed interface SubscriberPattern {
    SubscriberPattern ANY = new Any();

    boolean matches(Subscriber subscriber);

    /** Whether some subscriber matches both patterns. */
    boolean overlaps(SubscriberPattern other);

    /** Everyone. */
    record Any() implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return true;
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            return true;
        }
    }

    /** One subscriber. */
    record Exact(Subscriber subscriber) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber candidate) {
            return subscriber.equals(candidate);
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            return other.matches(subscriber);
        }
    }

    /** The addresses of one IP version from {@code first} to {@code last}, both included. */
    record IpRange(IpAddress first, IpAddress last) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return subscriber instanceof IpAddress address
                    && address.isV4() == first.isV4()
                    && first.compareTo(address) <= 0
                    && address.compareTo(last) <= 0;
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            return other instanceof IpRange range ? matches(range.first) || range.matches(first) : other.overlaps(this);
        }
    }
}
