package dataswitch.node.admin;

import dataswitch.actors.journal.Candidates;
import dataswitch.actors.journal.Gap;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.journal.PackedSteps;
import dataswitch.actors.usage.PeerHistory;
import dataswitch.actors.usage.Quotas;
import dataswitch.actors.usage.Usage;
import dataswitch.actors.usage.UsageQuery;
import dataswitch.streams.CopyId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The requests about the journal and usage. Their answers wait for a database. */
public sealed interface RecordsRequest<A extends Record> extends AdminRequest<A> {
    /** Makes the node write all that it has, so that the requests that follow can find it. */
    record Flush(boolean journal) implements RecordsRequest<Flushed> {
        @Override
        public Class<Flushed> answerType() {
            return Flushed.class;
        }
    }

    /** Asks how far back the node's database reaches, and for its gaps. */
    record Coverage(long sinceMs, long untilMs) implements RecordsRequest<Journal.Coverage> {
        @Override
        public Class<Journal.Coverage> answerType() {
            return Journal.Coverage.class;
        }
    }

    /** Asks for the next copies that may match. */
    record Find(JournalFilter filter, @Nullable CopyId after, int limit) implements RecordsRequest<Candidates> {
        @Override
        public Class<Candidates> answerType() {
            return Candidates.class;
        }
    }

    /** Asks for all steps of these copies. */
    record Load(List<CopyId> copies) implements RecordsRequest<PackedSteps> {
        @Override
        public Class<PackedSteps> answerType() {
            return PackedSteps.class;
        }
    }

    /** Asks for rows of usage. */
    record ReadUsage(UsageQuery query) implements RecordsRequest<Usage.Rows> {
        @Override
        public Class<Usage.Rows> answerType() {
            return Usage.Rows.class;
        }
    }

    /** Asks what the node has counted against each quota. */
    record QuotaShares() implements RecordsRequest<Shares> {
        @Override
        public Class<Shares> answerType() {
            return Shares.class;
        }
    }

    /**
     * One half of an erasure: first from every node's memory, then from the databases.
     *
     * @param subscriber as {@link AddressKind#prefixed} writes it, or empty for a unit that is no subscriber
     */
    record Erase(String subscriber, String unit, boolean fromDatabase) implements RecordsRequest<AdminRequest.Count> {
        @Override
        public Class<AdminRequest.Count> answerType() {
            return AdminRequest.Count.class;
        }
    }

    /** {@code gaps} are those that are not in the database. */
    record Flushed(long run, boolean written, List<Gap> gaps, List<PeerHistory.Membership> peers) {}

    /** See {@link QuotaShares}. */
    record Shares(List<Quotas.Share> shares) {}
}
