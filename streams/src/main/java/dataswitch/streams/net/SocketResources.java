package dataswitch.streams.net;

import dataswitch.streams.ReadBudget;
import java.util.function.LongSupplier;

/** What every link of a node draws on. */
public record SocketResources(EventLoops loops, ReadBudget readBudget, LongSupplier clockNs) {}
