package dataswitch.config.transport;

import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import java.util.List;
import java.util.Optional;

/**
 * How the subscriber patterns of one service are written.
 *
 * @param example a valid pattern, shown when {@code subscribers} is missing
 * @param cure the advice that is shown with an invalid pattern
 */
public record PatternSyntax(Service service, String example, String cure) {
    /** Reads a list of patterns in which any directory group has been replaced by its members already. */
    public Optional<List<SubscriberPattern>> readList(Value list) {
        return list.listOf(element -> element.parsed(service::pattern, cure));
    }
}
