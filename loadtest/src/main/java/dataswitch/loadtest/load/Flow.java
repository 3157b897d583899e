package dataswitch.loadtest.load;

import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.loadtest.endpoint.TestEndpoint;
import java.util.OptionalInt;

/**
 * One stream of test telegrams. Its senders take turns.
 *
 * @param concurrency the number of connections or the SMPP window; empty for the endpoint's default
 */
public record Flow(
        String name,
        TestEndpoint in,
        TestEndpoint out,
        AddressRange senders,
        AddressRange destinations,
        Routing routing,
        Pace pace,
        Body body,
        OptionalInt concurrency) {
    /** The most deliveries of a flow in one trial. Each delivery takes one bit of memory. */
    public static final int MAX_DELIVERIES = 2_000_000_000;

    /** How the destination is chosen. */
    public sealed interface Routing {}

    /** Each telegram has a header with this gateway. The headers name the destinations in turn. */
    public record ByHeader(int gateway) implements Routing {}

    /**
     * The switch's routes lead from each sender to the next {@code copies} destinations. After the last destination
     * comes the first again.
     */
    public record ByRoute(int copies) implements Routing {}

    public int copies() {
        return routing instanceof ByRoute route ? route.copies : 1;
    }

    /** Whether all traffic of the flow stays on this machine. */
    public boolean isLoopback() {
        return in.isLoopback() && out.isLoopback() && destinations.staysOnThisMachine();
    }

    /** Returns how many telegrams are due in a trial of this length, capped by {@link #MAX_DELIVERIES}. */
    public int count(long durationNs) {
        return (int) pace.countBefore(durationNs, durationNs, MAX_DELIVERIES / copies());
    }

    int firstDestinationOf(int number) {
        long position = routing instanceof ByHeader ? number : (long) (number % senders.count()) * copies();
        return (int) (position % destinations.count());
    }

    Flow withPace(Pace other) {
        return new Flow(name, in, out, senders, destinations, routing, other, body, concurrency);
    }
}
