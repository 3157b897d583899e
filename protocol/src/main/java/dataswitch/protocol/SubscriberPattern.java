package dataswitch.protocol;

import java.util.List;

/** A set of subscribers, as written in one entry of a gateway's {@code subscribers} or a route's {@code from}. */
public sealed interface SubscriberPattern {
    SubscriberPattern ANY = new Any();

    boolean matches(Subscriber subscriber);

    /** Whether some subscriber matches both patterns. */
    boolean overlaps(SubscriberPattern other);

    /** Every subscriber. */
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

    /** The SSIs that end in {@code digits}. {@code modulus} is 10 to the power of the number of those digits. */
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

    /** The telephone numbers, IMEIs or mailboxes with this prefix and this suffix. Either may be empty. */
    record Affixes(String prefix, String suffix) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            String text = subscriber.toString();
            return text.length() >= prefix.length() + suffix.length()
                    && text.startsWith(prefix)
                    && text.endsWith(suffix);
        }

        @Override
        public boolean overlaps(SubscriberPattern other) {
            if (!(other instanceof Affixes that)) return other.overlaps(this);
            return (prefix.startsWith(that.prefix) || that.prefix.startsWith(prefix))
                    && (suffix.endsWith(that.suffix) || that.suffix.endsWith(suffix));
        }
    }

    /** The telephone numbers or IMEIs of one length from {@code first} to {@code last}, both included. */
    record DigitRange(String first, String last) implements SubscriberPattern {
        @Override
        public boolean matches(Subscriber subscriber) {
            return holds(subscriber.toString());
        }

        private boolean holds(String text) {
            return text.length() == first.length()
                    && Msisdn.isDigits(text)
                    && first.compareTo(text) <= 0
                    && text.compareTo(last) <= 0;
        }

        /** Assumes that every suffix occurs in a range, so it may report an overlap that does not exist. */
        @Override
        public boolean overlaps(SubscriberPattern other) {
            if (other instanceof DigitRange range) return holds(range.first) || range.holds(first);
            if (other instanceof Affixes affixes) {
                return first.startsWith(affixes.prefix)
                        || holds(affixes.prefix + "0".repeat(Math.max(0, first.length() - affixes.prefix.length())));
            }
            return other.overlaps(this);
        }
    }

    /** The subscribers that match any of several patterns. */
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
