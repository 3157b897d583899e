package dataswitch.protocol.location;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The result of {@link LocationHandler#read}. */
public sealed interface Reading {
    /** A well-formed telegram that holds no report, such as a login. */
    Reading NO_REPORT = new Reports(List.of());

    static Reading of(LocationReport report) {
        return new Reports(List.of(report));
    }

    /** The telegrams that the switch sends back to the sender, in this order and without a header. */
    List<Bytes> replies();

    /** Returns this reading with one more reply. */
    Reading withReply(Bytes reply);

    /**
     * The telegram is well-formed. The list is empty if the telegram holds no report, as with a keep-alive.
     *
     * @param repairs what the handler had to do to read the telegram. The switch counts and notes them.
     */
    record Reports(List<LocationReport> all, Set<Repair> repairs, List<Bytes> replies) implements Reading {
        public Reports {
            all = List.copyOf(all);
            repairs = Set.copyOf(repairs);
            replies = List.copyOf(replies);
        }

        public Reports(List<LocationReport> all) {
            this(all, Set.of(), List.of());
        }

        @Override
        public Reports withReply(Bytes reply) {
            return new Reports(all, repairs, plus(replies, reply));
        }

        public Reports withRepair(Repair repair) {
            return new Reports(all, Set.copyOf(plus(repairs, repair)), replies);
        }
    }

    /** The telegram is not in the handler's format. The cause may be logged, so it must not quote the telegram. */
    record Unreadable(String cause, List<Bytes> replies) implements Reading {
        public Unreadable {
            replies = List.copyOf(replies);
        }

        public Unreadable(String cause) {
            this(cause, List.of());
        }

        @Override
        public Unreadable withReply(Bytes reply) {
            return new Unreadable(cause, plus(replies, reply));
        }
    }

    private static <T> List<T> plus(Collection<T> elements, T last) {
        return Stream.concat(elements.stream(), Stream.of(last)).toList();
    }
}
