package dataswitch.config.directory;

import dataswitch.config.TransportSettings;
import dataswitch.protocol.SubscriberSet;
import java.util.List;
import java.util.Set;

/**
 * Whom a gateway takes, as far as that is known before the directory is read.
 *
 * @param listed by a pattern other than {@code *}
 * @param takesAll whether it has {@code *}
 * @param groups those that its {@code subscribers} name
 */
public record GatewayAddressScope(
        String application, TransportSettings transport, SubscriberSet listed, boolean takesAll, Set<String> groups) {
    /** Whether it would take a row in these groups, whatever its number. */
    boolean admits(List<String> rowGroups) {
        return takesAll || rowGroups.stream().anyMatch(groups::contains);
    }
}
