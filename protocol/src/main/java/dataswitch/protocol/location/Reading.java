package dataswitch.protocol.location;

import java.util.List;

/** What a handler makes of a telegram. */
public sealed interface Reading {
    static Reading of(LocationReport report) {
        return new Reports(List.of(report));
    }

    /** The telegram is well-formed. It holds no report if it is, say, a keep-alive. */
    record Reports(List<LocationReport> all) implements Reading {
        public Reports {
            all = List.copyOf(all);
        }
    }

    /** The telegram is not in the handler's format. The cause may be logged, so it must not quote the telegram. */
    record Unreadable(String cause) implements Reading {}
}
