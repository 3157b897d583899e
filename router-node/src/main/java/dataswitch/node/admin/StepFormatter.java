package dataswitch.node.admin;

import static dataswitch.streams.link.DeliveryStage.CONSUMED;
import static dataswitch.streams.link.DeliveryStage.FAILED;
import static dataswitch.streams.link.DeliveryStage.RECEIVED;
import static dataswitch.streams.link.DeliveryStage.UNCONFIRMED;

import dataswitch.actors.trace.TraceEvent;
import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.streams.link.DeliveryStage;
import java.util.Locale;

/** Steps and drops in plain words. */
public final class StepFormatter {
    private StepFormatter() {}

    /** The length of a queue is shown only to those who may see its gateway. */
    static String detail(TraceEvent event, boolean isOwnGateway) {
        if (event instanceof TraceEvent.Arrived arrived) return arrived.detail();
        if (event instanceof TraceEvent.Stored) return "on disk until it is delivered";
        if (event instanceof TraceEvent.Queued queued) {
            return !isOwnGateway ? "" : queued.ahead() == 0 ? "first in its queue" : "behind " + queued.ahead();
        }
        if (event instanceof TraceEvent.Postponed postponed) return postponed.reason() + "; the store will try again";
        if (event instanceof TraceEvent.Delivered delivered) {
            return "left the switch after " + span(delivered.latencyNs() / 1e9);
        }
        if (event instanceof TraceEvent.Reported reported) {
            return stage(reported.stage())
                    + (reported.status().equals("-") ? "" : " (status " + reported.status() + ")");
        }
        if (event instanceof TraceEvent.Dropped dropped) return dropped.reason().toString();
        return switch ((TraceEvent.Plain) event) {
            case ROUTED -> "passed every rule";
            case MADE -> "by the switch itself";
            case LOCATED -> "taken by the location server; no route wants it";
        };
    }

    /** A length of time, in the unit that suits it. */
    public static String span(double seconds) {
        if (seconds < 1) return String.format(Locale.ROOT, seconds < 0.01 ? "%.2f ms" : "%.0f ms", seconds * 1000);
        if (seconds < 120) return String.format(Locale.ROOT, seconds < 10 ? "%.1f s" : "%.0f s", seconds);
        if (seconds < 7200) return (long) (seconds / 60) + " min";
        return seconds < 172_800 ? (long) (seconds / 3600) + " h" : (long) (seconds / 86_400) + " days";
    }

    private static String stage(DeliveryStage stage) {
        return switch (stage) {
            case TAKEN -> "the radio or the carrier has taken it";
            case TRANSMITTED -> "it has gone on the air";
            case STORED -> "the network keeps it until the radio is back";
            case FORWARDED -> "the network has sent it on";
            case RECEIVED -> "the destination has received it";
            case CONSUMED -> "it has been read";
            case ANSWERED -> "the radio has answered the call-out";
            case FAILED -> "the network could not deliver it";
            case UNCONFIRMED -> "no report came in time";
        };
    }

    static StepView.Drop drop(TraceEvent.Dropped drop) {
        Refusal refusal = drop.refusal();
        return refusal == null
                ? drop(drop.reason())
                : new StepView.Drop(drop.reason().toString(), refusal.cause(), refusal.cure());
    }

    /** For a drop of which only the reason is known. */
    public static StepView.Drop drop(DropReason reason) {
        return new StepView.Drop(reason.toString(), cause(reason), cure(reason));
    }

    private static String cause(DropReason reason) {
        return switch (reason) {
            case UNKNOWN_SOURCE -> "no gateway has the sender among its subscribers";
            case MALFORMED -> "what arrived could not be read";
            case NO_ROUTE -> Refusal.NO_ROUTE.cause();
            case UNKNOWN_PORT -> "no gateway has its port, PI or called number";
            case BAD_ADDRESS -> "the link cannot send to that address";
            case FORBIDDEN -> "the rules of the gateway or link do not allow it";
            case LOOP -> "it came from the switch itself, or is an automatic reply";
            case TOO_LONG -> "it is longer than the gateway or link takes";
            case RATE_LIMITED -> "the sender or its application is over its rate limit";
            case TOO_MANY_CONNECTIONS -> "the sender has too many connections open";
            case INCOMPLETE -> "the connection broke, or a part of the message never came";
            case QUEUE_FULL -> "the destination's queue, or the memory for queues, was full";
            case EXPIRED -> "it waited too long for a link or a destination that was down, busy or paused";
            case SUPERSEDED -> "a newer location message for the same radio came while it waited";
            case DUPLICATE -> "the unit sent the same message again, and the first was routed";
            case HANDLER_FAILED -> Refusal.HANDLER_FAILED.cause();
            case SEND_FAILED -> "the destination or its network refused it, or did not answer";
            case STORE_FULL -> "the store is at its limit";
            case STORE_FAILED -> "the store could not be written";
            case SHUTDOWN -> "its node stopped, or a reload removed its gateway, before it could leave";
            case INTERNAL_ERROR -> "the switch met a fault of its own";
            case PURGED -> "an operator purged its queue";
            case OVER_QUOTA -> "its application has used up this month's quota on the gateway";
            case BLOCKED -> "an operator has blocked its sender or its destination";
        };
    }

    private static String cure(DropReason reason) {
        return switch (reason) {
            case UNKNOWN_SOURCE -> "Add the sender to a gateway's subscribers.";
            case MALFORMED -> "Check the sender's format; dataswitch decode shows what is wrong with a capture.";
            case NO_ROUTE -> Refusal.NO_ROUTE.cure();
            case UNKNOWN_PORT -> "Correct the sender, or add the gateway on every node.";
            case BAD_ADDRESS -> "Correct the address.";
            case FORBIDDEN -> "Check subscribers, may-reach and the link's allowed addresses.";
            case LOOP -> "Remove the route or the auto-reply that sends it back.";
            case TOO_LONG -> "Send less, or raise max-size.";
            case RATE_LIMITED -> "Send more slowly, or raise rate-limit or sender-rate-limit.";
            case TOO_MANY_CONNECTIONS -> "Let it close each after its telegram, or raise max-connections-per-sender.";
            case INCOMPLETE -> "Check the sender and its coverage, or raise read-timeout.";
            case QUEUE_FULL -> "See why the destination is slow or its link down; or raise queue.max-count.";
            case EXPIRED -> "Mend or resume the link, or raise queue.max-age or store-and-forward.";
            case SUPERSEDED -> "Nothing, unless it is frequent: then the downlink is too slow.";
            case DUPLICATE -> "Nothing, unless it is frequent: then the unit is missing our reports.";
            case HANDLER_FAILED -> Refusal.HANDLER_FAILED.cure();
            case SEND_FAILED -> "Check that the destination is on and listening, or add store-and-forward.";
            case STORE_FULL -> "Purge the queues of dead destinations, or raise store.max-size.";
            case STORE_FAILED -> "Check the disk or the database; the log has the cause.";
            case SHUTDOWN -> "Raise node.drain-time, or add store-and-forward.";
            case INTERNAL_ERROR -> "Report it, with the stack trace from the log.";
            case PURGED -> "The audit log says who.";
            case OVER_QUOTA -> "Raise the quota, or wait for the next month.";
            case BLOCKED -> Refusal.BLOCKED_SENDER.cure();
        };
    }
}
