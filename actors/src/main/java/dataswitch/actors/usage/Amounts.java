package dataswitch.actors.usage;

/**
 * What has been counted under one {@link UsageKey}.
 *
 * @param admitted the copies that were let through to a gateway, whether or not they have left yet
 */
public record Amounts(long telegrams, long parts, long bytes, long dropped, long admitted) {
    public static final Amounts ZERO = new Amounts(0, 0, 0, 0, 0);

    public Amounts plus(Amounts other) {
        return new Amounts(
                telegrams + other.telegrams,
                parts + other.parts,
                bytes + other.bytes,
                dropped + other.dropped,
                admitted + other.admitted);
    }

    Amounts minus(Amounts other) {
        return new Amounts(
                telegrams - other.telegrams,
                parts - other.parts,
                bytes - other.bytes,
                dropped - other.dropped,
                admitted - other.admitted);
    }
}
