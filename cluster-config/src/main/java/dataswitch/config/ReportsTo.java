package dataswitch.config;

import dataswitch.protocol.Address;
import java.util.List;

/**
 * Where a gateway's delivery reports go: to these addresses and, if {@code sender} is true, to the telegram's sender.
 */
public record ReportsTo(List<Address> addresses, boolean sender) {}
