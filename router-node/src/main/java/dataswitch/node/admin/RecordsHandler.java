package dataswitch.node.admin;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.location.LocationService;
import dataswitch.config.Principal;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;

/** Answers the {@link RecordsRequest}s for one node. */
record RecordsHandler(
        NodeOperations operations, LocationService locations, BiFunction<Principal, Filter, TraceFilter> filters) {
    /** The first write of a node also creates the tables. */
    private static final long FLUSH_TIME_S = 5;

    CompletionStage<? extends Record> answer(RecordsRequest<?> request) {
        Journal journal = operations.journal();
        if (request instanceof RecordsRequest.Flush flush) return flush(flush.journal());
        if (request instanceof RecordsRequest.Coverage range) return journal.coverage(range.sinceMs(), range.untilMs());
        if (request instanceof RecordsRequest.Load load) return journal.load(load.copies());
        if (request instanceof RecordsRequest.ReadUsage read) {
            return operations.usage().rows(read.query());
        }
        if (request instanceof RecordsRequest.Erase erase) return erase(erase);
        if (request instanceof RecordsRequest.Find find) {
            JournalFilter filter = find.filter();
            return journal.find(
                    filter.toQuery(filters.apply(filter.viewer(), filter.filter())), find.after(), find.limit());
        }
        return CompletableFuture.completedStage(
                new RecordsRequest.Shares(operations.usage().quotas().ownShares()));
    }

    private CompletionStage<RecordsRequest.Flushed> flush(boolean ofJournal) {
        Journal journal = operations.journal();
        return (ofJournal ? journal.flush() : operations.usage().flush())
                .copy()
                .orTimeout(FLUSH_TIME_S, SECONDS)
                .handle((done, failure) -> new RecordsRequest.Flushed(
                        journal.run(),
                        failure == null,
                        failure != null && ofJournal ? journal.unwrittenGaps() : List.of(),
                        operations.usage().peers().all()));
    }

    private CompletionStage<AdminRequest.Count> erase(RecordsRequest.Erase erase) {
        Subscriber subscriber = AddressKind.parsePrefixed(erase.subscriber());
        Journal journal = operations.journal();
        if (erase.fromDatabase()) {
            CompletionStage<Long> entries =
                    subscriber == null ? CompletableFuture.completedStage(0L) : journal.erase(subscriber);
            return entries.thenCombine(locations.erase(erase.unit()), (count, done) -> new AdminRequest.Count(count));
        }
        if (subscriber != null) {
            TraceFilter naming = filters.apply(Principal.LOCAL, new Filter(subscriber.toString(), "", ""));
            operations.drops().removeIf(naming::wants);
        }
        return journal.flushAndCloseBlocks()
                .thenCombine(locations.forget(erase.unit()), (one, other) -> new AdminRequest.Count(0));
    }
}
