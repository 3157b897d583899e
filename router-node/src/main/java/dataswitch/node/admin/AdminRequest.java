package dataswitch.node.admin;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dataswitch.config.Principal;
import java.util.List;

/** What one node asks of all. Questions and answers travel as JSON, so a later release may add fields to either. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "question")
@JsonSubTypes({
    @JsonSubTypes.Type(value = AdminRequest.Status.class, name = "status"),
    @JsonSubTypes.Type(value = AdminRequest.Queues.class, name = "queues"),
    @JsonSubTypes.Type(value = AdminRequest.Drops.class, name = "drops"),
    @JsonSubTypes.Type(value = AdminRequest.Trace.class, name = "trace"),
    @JsonSubTypes.Type(value = AdminRequest.EndTrace.class, name = "end-trace"),
    @JsonSubTypes.Type(value = AdminRequest.Purge.class, name = "purge"),
    @JsonSubTypes.Type(value = AdminRequest.SharePauses.class, name = "share-pauses"),
    @JsonSubTypes.Type(value = AdminRequest.Reload.class, name = "reload"),
    @JsonSubTypes.Type(value = AdminRequest.Audit.class, name = "audit")
})
public sealed interface AdminRequest<A extends Record> {
    Class<A> answerType();

    /** The node's figures and links. */
    record Status() implements AdminRequest<NodeStatus> {
        @Override
        public Class<NodeStatus> answerType() {
            return NodeStatus.class;
        }
    }

    /** Its deepest queues. */
    record Queues(Principal viewer, Filter filter, int limit) implements AdminRequest<QueueView.Page> {
        @Override
        public Class<QueueView.Page> answerType() {
            return QueueView.Page.class;
        }
    }

    /** Its latest drops. */
    record Drops(Principal viewer, Filter filter, int limit) implements AdminRequest<Steps> {
        @Override
        public Class<Steps> answerType() {
            return Steps.class;
        }
    }

    /** The steps since the last such question. Asking is what keeps the trace open. */
    record Trace(long id, Principal viewer, Filter filter) implements AdminRequest<Steps> {
        @Override
        public Class<Steps> answerType() {
            return Steps.class;
        }
    }

    /** Spares the node the seconds until the trace would lapse. */
    record EndTrace(long id) implements AdminRequest<Count> {
        @Override
        public Class<Count> answerType() {
            return Count.class;
        }
    }

    /** An empty subscriber stands for all. */
    record Purge(int gateway, String subscriber) implements AdminRequest<Count> {
        @Override
        public Class<Count> answerType() {
            return Count.class;
        }
    }

    /** The answer is what the node knows after taking these in. */
    record SharePauses(Pauses.Known known) implements AdminRequest<Pauses.Known> {
        @Override
        public Class<Pauses.Known> answerType() {
            return Pauses.Known.class;
        }
    }

    /** Each node reads its own file. */
    record Reload() implements AdminRequest<Faults> {
        @Override
        public Class<Faults> answerType() {
            return Faults.class;
        }
    }

    /** The end of its audit log. */
    record Audit(int limit) implements AdminRequest<AuditLog.Entries> {
        @Override
        public Class<AuditLog.Entries> answerType() {
            return AuditLog.Entries.class;
        }
    }

    /** {@code skipped} did not fit, and {@code opened} says that a trace starts here. */
    record Steps(List<StepView> steps, long skipped, boolean opened) {}

    /** How many things were done. */
    record Count(long count) {}

    /** None means that the file is in force. */
    record Faults(List<String> faults) {}
}
