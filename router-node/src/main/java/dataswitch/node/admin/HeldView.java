package dataswitch.node.admin;

import dataswitch.actors.store.HeldTelegrams;
import dataswitch.protocol.Address;
import java.time.Instant;
import java.util.List;

/** The held telegrams that match a filter. {@code telegrams} has the oldest, up to the limit. */
public record HeldView(long count, List<AtGateway> gateways, List<Copy> telegrams) {
    /** How many of them one gateway would deliver. */
    public record AtGateway(int gateway, long count) {}

    /** Both ends are written as in a header. */
    public record Copy(
            String id, int copy, String from, String to, int bytes, String arrived, String expires, boolean expired) {}

    public static HeldView of(HeldTelegrams.Listing listing, Instant now) {
        List<AtGateway> gateways = listing.countByGateway().entrySet().stream()
                .map(entry -> new AtGateway(entry.getKey(), entry.getValue()))
                .toList();
        return new HeldView(
                gateways.stream().mapToLong(AtGateway::count).sum(),
                gateways,
                listing.oldest().stream()
                        .map(held -> new Copy(
                                held.copyId().telegram().toString(),
                                held.copyId().number(),
                                textOf(held.source()),
                                textOf(held.destination()),
                                held.bytes(),
                                Json.time(held.arrived()),
                                Json.time(held.expires()),
                                held.expires().isBefore(now)))
                        .toList());
    }

    private static String textOf(Address address) {
        return address.subscriber() + " " + address.port();
    }
}
