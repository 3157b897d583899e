package dataswitch.streams.net;

import dataswitch.streams.FailureListener;
import dataswitch.streams.ReadBudget;
import java.util.function.LongSupplier;

/** What every UDP and TCP channel of a node shares. */
public record SocketResources(
        EventLoops loops, ReadBudget readBudget, LongSupplier clockNs, FailureListener failures) {}
