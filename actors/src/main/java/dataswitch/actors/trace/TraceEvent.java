package dataswitch.actors.trace;

import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.streams.link.DeliveryStage;
import org.jspecify.annotations.Nullable;

/** What a step of a trace says has happened. */
public sealed interface TraceEvent {
    /** {@code detail} is what the gateway knows beyond the sender, and may be empty. */
    record Arrived(String detail) implements TraceEvent {}

    /** The events that need no more words. */
    enum Plain implements TraceEvent {
        /** A copy has passed every rule. */
        ROUTED,
        /** The switch made it: a report, or an order to a radio. */
        MADE,
        /** The location server was its only destination. */
        LOCATED
    }

    /** On disk. */
    record Stored() implements TraceEvent {}

    /** In its destination's queue. */
    record Queued(int ahead) implements TraceEvent {}

    /** A stored telegram was not delivered, and will be tried again. */
    record Postponed(DropReason reason) implements TraceEvent {}

    /** It has left the switch. */
    record Delivered(long latencyNs) implements TraceEvent {}

    /** A link has told how far it has come. {@code status} is the network's own code, or a dash. */
    record Reported(DeliveryStage stage, String status) implements TraceEvent {}

    /** {@code refusal} is the rule that it broke, if it broke one. */
    record Dropped(DropReason reason, @Nullable Refusal refusal) implements TraceEvent {}
}
