package dataswitch.loadtest.load;

import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.loadtest.endpoint.TestEndpoint;
import java.util.OptionalInt;

/**
 * One stream of telegrams. Its senders take turns.
 *
 * @param concurrency connections or SMPP's window, if not the way's default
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
    /** Deliveries in one trial. Each takes a bit of memory. */
    public static final int MAX_DELIVERIES = 2_000_000_000;

    /** Who picks the destination. */
    public sealed interface Routing {}

    /** A header names the destinations in turn, on this gateway. */
    public record ByHeader(int gateway) implements Routing {}

    /** The switch's routes lead from each sender to the next so many destinations, starting over at their end. */
    public record ByRoute(int copies) implements Routing {}

    public int copies() {
        return routing instanceof ByRoute route ? route.copies : 1;
    }

    /** Whether all of its traffic stays on this machine. */
    public boolean isLoopback() {
        return in.isLoopback() && out.isLoopback() && destinations.staysOnThisMachine();
    }

    /** How many telegrams are due in a trial of this length. It counts no further than a trial can. */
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
