package dataswitch.actors.trace;

import dataswitch.actors.routing.RoutingDecision;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The telegram that a step is about, as far as it is known there.
 *
 * @param journey ties the steps of one telegram and its copies together; {@link #UNTRACED} if no trace saw it arrive
 * @param content as it arrived, or only its body once it has been routed
 */
public record TracedTelegram(
        long journey,
        @Nullable Address source,
        @Nullable Address destination,
        @Nullable Bytes content) {
    public static final long UNTRACED = 0;

    public static TracedTelegram of(RoutingDecision.Deliver delivery) {
        return new TracedTelegram(
                delivery.journey(),
                delivery.source(),
                new Address(delivery.destination(), delivery.gateway().id()),
                delivery.body());
    }

    public static TracedTelegram boundFor(Address destination) {
        return new TracedTelegram(UNTRACED, null, destination, null);
    }

    public TracedTelegram to(@Nullable Address other) {
        return new TracedTelegram(journey, source, other, content);
    }

    public TracedTelegram on(long otherJourney) {
        return new TracedTelegram(otherJourney, source, destination, content);
    }
}
