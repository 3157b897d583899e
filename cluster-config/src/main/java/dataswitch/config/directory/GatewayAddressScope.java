package dataswitch.config.directory;

import dataswitch.config.TransportSettings;
import dataswitch.protocol.SubscriberSet;
import java.util.List;
import java.util.Set;

/**
 * The subscribers that a gateway accepts, as far as they are known before the directory is read.
 *
 * @param listed the subscribers that match a pattern other than {@code *}
 * @param acceptsAll whether its {@code subscribers} has {@code *}
 * @param groups the groups that its {@code subscribers} names
 */
public record GatewayAddressScope(
        String application, TransportSettings transport, SubscriberSet listed, boolean acceptsAll, Set<String> groups) {
    /** Whether the gateway would accept a row in these groups, whatever the row's address. */
    boolean acceptsAnyAddressIn(List<String> rowGroups) {
        return acceptsAll || rowGroups.stream().anyMatch(groups::contains);
    }
}
