package dataswitch.protocol.location;

import java.util.List;

/** The result of {@link LocationHandler#read}. */
public sealed interface Reading {
    static Reading of(LocationReport report) {
        return new Reports(List.of(report));
    }

    /** The telegram is well-formed. The list is empty if the telegram holds no report, as with a keep-alive. */
    record Reports(List<LocationReport> all) implements Reading {
        public Reports {
            all = List.copyOf(all);
        }
    }

    /** The telegram is not in the handler's format. The cause may be logged, so it must not quote the telegram. */
    record Unreadable(String cause) implements Reading {}
}
