package dataswitch.node.campaign;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** All that was seen of one run, from outside the nodes. Times are milliseconds since 1970. Any thread may add. */
final class History {
    enum Kind {
        /** UDP to a gateway that queues in memory. */
        MEMORY,
        /** UDP to a gateway with store and forward. Nobody confirms it. */
        STORED,
        /** DirectIP to a gateway with store and forward. The node says yes or no. */
        ANSWERED
    }

    enum Answer {
        YES,
        NO,
        NONE
    }

    /** {@code number} is unique in the run, and rises with each sender's telegrams. */
    record Sent(int number, Kind kind, int entry, String destination, long atMs, Answer answer) {}

    /** {@code exit} is the node that delivered it. */
    record Arrived(int number, String destination, int exit, long atMs) {}

    enum Ending {
        /** It exited with 0 after SIGTERM. */
        STOPPED,
        KILLED,
        /** It exited without being asked to. */
        EXITED
    }

    /** One process of a node, which has ended. {@code askedMs} is the time of its signal, or else of its end. */
    record Run(int node, long startMs, long askedMs, long endMs, Ending ending) {}

    /** A time in which a fault was in force, or some node was not ready. It has the time at which each fault began. */
    record Trouble(long fromMs, long toMs, Map<Fault, Long> faults) {}

    final Queue<Sent> sent = new ConcurrentLinkedQueue<>();
    final Queue<Arrived> arrived = new ConcurrentLinkedQueue<>();
    final List<Run> runs = new CopyOnWriteArrayList<>();
    final List<Trouble> troubles = new CopyOnWriteArrayList<>();

    /** Each telegram's arrivals, in their order. */
    Map<Integer, List<Arrived>> arrivalsByNumber() {
        return arrived.stream().collect(groupingBy(Arrived::number));
    }

    Map<String, List<Arrived>> arrivalsByDestination() {
        return arrived.stream().collect(groupingBy(Arrived::destination));
    }
}
