package dataswitch.protocol;

import java.util.List;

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
            if (other instanceof IpRange range) return matches(range.first) || range.matches(first);
            return other instanceof Exact exact ? matches(exact.subscriber()) : other instanceof Any;
        }
    }

    /** The TETRA addresses of one network from {@code first} to {@code last}, both included. */
    record SsiRange(int network, int first, int last) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return subscriber instanceof TetraAddress address
                    && address.network() == network
                    && first <= address.ssi()
                    && address.ssi() <= last;
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            return other instanceof SsiRange range
                    ? range.network == network && range.first <= last && first <= range.last
                    : other.overlaps(this);
        }
    }

    /** The SSIs that end in certain digits. {@code modulus} is ten to the power of their count. */
    record SsiSuffix(int modulus, int digits) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return subscriber instanceof TetraAddress address
                    && !address.hasNetwork()
                    && address.ssi() % modulus == digits;
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            if (other instanceof SsiSuffix suffix) {
                return (digits - suffix.digits) % Math.min(modulus, suffix.modulus) == 0;
            }
            if (!(other instanceof SsiRange range)) return other.overlaps(this);
            return range.network() == TetraAddress.HOME
                    && range.first() + Math.floorMod(digits - range.first(), modulus) <= range.last();
        }
    }

    /** Those who match any of several patterns. */
    record AnyOf(List<SubscriberPattern> patterns) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return patterns.stream().anyMatch(pattern -> pattern.matches(subscriber));
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            return patterns.stream().anyMatch(other::overlaps);
        }
    }
}
