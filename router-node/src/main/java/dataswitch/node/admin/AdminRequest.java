package dataswitch.node.admin;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dataswitch.config.Principal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request from one node to all nodes. Requests and answers travel as JSON, so a later release may add fields to
 * either.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "question")
@JsonSubTypes({
    @JsonSubTypes.Type(value = AdminRequest.Status.class, name = "status"),
    @JsonSubTypes.Type(value = AdminRequest.History.class, name = "history"),
    @JsonSubTypes.Type(value = AdminRequest.Queues.class, name = "queues"),
    @JsonSubTypes.Type(value = AdminRequest.Drops.class, name = "drops"),
    @JsonSubTypes.Type(value = AdminRequest.Trace.class, name = "trace"),
    @JsonSubTypes.Type(value = AdminRequest.EndTrace.class, name = "end-trace"),
    @JsonSubTypes.Type(value = AdminRequest.Purge.class, name = "purge"),
    @JsonSubTypes.Type(value = AdminRequest.SharePauses.class, name = "share-pauses"),
    @JsonSubTypes.Type(value = AdminRequest.SaveOrders.class, name = "save-orders"),
    @JsonSubTypes.Type(value = AdminRequest.Reload.class, name = "reload"),
    @JsonSubTypes.Type(value = AdminRequest.Audit.class, name = "audit"),
    @JsonSubTypes.Type(value = RecordsRequest.Flush.class, name = "flush"),
    @JsonSubTypes.Type(value = RecordsRequest.Coverage.class, name = "coverage"),
    @JsonSubTypes.Type(value = RecordsRequest.Find.class, name = "find"),
    @JsonSubTypes.Type(value = RecordsRequest.Load.class, name = "load"),
    @JsonSubTypes.Type(value = RecordsRequest.ReadUsage.class, name = "usage"),
    @JsonSubTypes.Type(value = RecordsRequest.QuotaShares.class, name = "quota-shares"),
    @JsonSubTypes.Type(value = RecordsRequest.Erase.class, name = "erase")
})
public sealed interface AdminRequest<A extends Record>
        permits AdminRequest.Status,
                AdminRequest.History,
                AdminRequest.Queues,
                AdminRequest.Drops,
                AdminRequest.Trace,
                AdminRequest.EndTrace,
                AdminRequest.Purge,
                AdminRequest.SharePauses,
                AdminRequest.SaveOrders,
                AdminRequest.Reload,
                AdminRequest.Audit,
                RecordsRequest {
    Class<A> answerType();

    /** Asks for the node's counters and links. */
    record Status() implements AdminRequest<NodeStatus> {
        @Override
        public Class<NodeStatus> answerType() {
            return NodeStatus.class;
        }
    }

    /** Asks for the node's traffic of the last hour: all of it, or one application's. */
    record History(@Nullable String application) implements AdminRequest<TrafficHistory.Samples> {
        @Override
        public Class<TrafficHistory.Samples> answerType() {
            return TrafficHistory.Samples.class;
        }
    }

    /** Asks for the node's longest queues, or for those whose {@link QueueView#place} is after {@code after}. */
    record Queues(
            Principal viewer,
            Filter filter,
            int limit,
            @Nullable String after) implements AdminRequest<QueueView.Page> {
        @Override
        public Class<QueueView.Page> answerType() {
            return QueueView.Page.class;
        }
    }

    /** Asks for the node's latest drops. */
    record Drops(Principal viewer, Filter filter, int limit) implements AdminRequest<Steps> {
        @Override
        public Class<Steps> answerType() {
            return Steps.class;
        }
    }

    /** Asks for the trace's steps since the previous request. Each request keeps the trace open. */
    record Trace(long id, Principal viewer, Filter filter) implements AdminRequest<Steps> {
        @Override
        public Class<Steps> answerType() {
            return Steps.class;
        }
    }

    /** Closes the trace at once, without waiting for its timeout. */
    record EndTrace(long id) implements AdminRequest<Count> {
        @Override
        public Class<Count> answerType() {
            return Count.class;
        }
    }

    /** Drops the telegrams that wait for a subscriber of the gateway. An empty subscriber means all subscribers. */
    record Purge(int gateway, String subscriber) implements AdminRequest<Count> {
        @Override
        public Class<Count> answerType() {
            return Count.class;
        }
    }

    /** Gives the node these pauses and blocks to merge. The answer is all that the node knows afterwards. */
    record SharePauses(Orders.Known known) implements AdminRequest<Orders.Known> {
        @Override
        public Class<Orders.Known> answerType() {
            return Orders.Known.class;
        }
    }

    /** Waits until the node has saved its pauses and blocks, or has failed to. */
    record SaveOrders() implements AdminRequest<Orders.Saved> {
        @Override
        public Class<Orders.Saved> answerType() {
            return Orders.Saved.class;
        }
    }

    /** Makes the node reload its own configuration file. */
    record Reload() implements AdminRequest<Faults> {
        @Override
        public Class<Faults> answerType() {
            return Faults.class;
        }
    }

    /** Asks for the latest entries of the node's audit log. */
    record Audit(int limit) implements AdminRequest<AuditLog.Entries> {
        @Override
        public Class<AuditLog.Entries> answerType() {
            return AuditLog.Entries.class;
        }
    }

    /** {@code skipped} counts the steps that did not fit. {@code opened} is true if this request opened the trace. */
    record Steps(List<StepView> steps, long skipped, boolean opened) {}

    /** How many telegrams were purged, or 1 for a trace that was ended. */
    record Count(long count) {}

    /**
     * The errors of a reload. An empty list means that the file was applied. {@code fingerprint} is that of the node's
     * settings afterwards, or null from release 0.1.0.
     */
    record Faults(List<String> faults, @Nullable String fingerprint) {}
}
