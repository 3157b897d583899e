package dataswitch.config;

import dataswitch.protocol.Address;
import dataswitch.protocol.SubscriberPattern;
import java.util.List;

/**
 * A switch route: telegrams without a header, from these senders on this gateway, go to these destinations.
 *
 * @param raw false where the gateway's handler turns them into tracking records
 */
public record RouteSettings(
        SubscriberPattern senders, int gateway, List<Address> destinations, boolean raw, Origin origin) {}
