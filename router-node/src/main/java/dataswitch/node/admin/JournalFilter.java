package dataswitch.node.admin;

import dataswitch.actors.journal.CopyState;
import dataswitch.actors.journal.JournalQuery;
import dataswitch.config.Principal;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search of the journal, as it goes from node to node.
 *
 * @param application empty for all that the viewer may see
 */
public record JournalFilter(
        Principal viewer,
        Filter filter,
        String application,
        @Nullable CopyState state,
        long sinceNs,
        long untilNs) {
    private static final String LINK = "link:";

    JournalQuery toQuery(TraceFilter prepared) {
        String gateway = filter.gateway();
        return new JournalQuery(
                sinceNs,
                untilNs,
                filter.subscriber().isEmpty() ? null : prepared.subscribers(),
                gateway.isEmpty() || gateway.startsWith(LINK) ? null : Integer.valueOf(gateway),
                gateway.startsWith(LINK) ? gateway.substring(LINK.length()) : "",
                Stream.concat(
                                Stream.ofNullable(viewer.application()),
                                Stream.of(application).filter(name -> !name.isEmpty()))
                        .distinct()
                        .toList(),
                state == null && !filter.reason().isEmpty() ? CopyState.DROPPED : state,
                filter.reason());
    }
}
