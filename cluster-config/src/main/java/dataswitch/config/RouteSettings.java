package dataswitch.config;

import dataswitch.protocol.Address;
import dataswitch.protocol.SubscriberPattern;
import java.util.List;

/** A switch route: telegrams without a header, from these senders on this gateway, go to these destinations. */
public record RouteSettings(SubscriberPattern senders, int gateway, List<Address> destinations, Origin origin) {}
