package dataswitch.config;

import dataswitch.config.error.SourceLocation;
import dataswitch.protocol.Address;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.List;
import java.util.Set;

/**
 * A switch route: telegrams without a header, from these senders on this gateway, go to these destinations.
 *
 * @param sendersText the pattern as it was written. A group gives one route for each member, all with the same text.
 * @param raw false if the destinations get the tracking records that the gateway's handler makes from a telegram
 * @param radioServices on a TETRAPOL gateway, the radio services that the route matches; empty for all
 */
public record RouteSettings(
        SubscriberPattern senders,
        String sendersText,
        int gatewayId,
        List<Address> destinations,
        boolean raw,
        Set<RadioService> radioServices,
        SourceLocation origin) {}
