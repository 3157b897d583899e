package dataswitch.actors.trace;

import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.streams.link.DeliveryStage;
import org.jspecify.annotations.Nullable;

/** What a step of a trace says has happened. */
public sealed interface TraceEvent {
    /** {@code detail} is what the gateway knows beyond the sender, and may be empty. */
    record Arrived(String detail) implements TraceEvent {}

    /** The events that carry no data. */
    enum Plain implements TraceEvent {
        /** A copy has passed every rule. */
        ROUTED,
        /** The switch itself made the telegram: a delivery report, or a command to a radio. */
        MADE,
        /** The location server was the telegram's only destination. */
        LOCATED
    }

    /** The copy is on disk. */
    record Stored() implements TraceEvent {}

    /** The copy is in its destination's queue, behind {@code ahead} others. */
    record Queued(int ahead) implements TraceEvent {}

    /** A stored telegram was not delivered, and will be tried again. */
    record Postponed(DropReason reason) implements TraceEvent {}

    /** The copy has left the switch. */
    record Delivered(long latencyNs) implements TraceEvent {}

    /** A link has reported how far the copy has come. {@code status} is the network's own code, or a dash. */
    record Reported(DeliveryStage stage, String status) implements TraceEvent {}

    /** {@code refusal} is the rule that the copy broke, if it broke one. */
    record Dropped(DropReason reason, @Nullable Refusal refusal) implements TraceEvent {}
}
