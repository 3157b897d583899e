package dataswitch.streams.link;

import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/**
 * News of a telegram that a link has sent. The reference and the status are the network's, or a dash.
 *
 * @param journey its number in the trace, or zero
 * @param origin who sent it, if that is known
 */
public record DeliveryReport(
        long journey,
        @Nullable Address origin,
        Subscriber destination,
        DeliveryStage stage,
        String reference,
        String status) {}
