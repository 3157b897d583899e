package dataswitch.streams.app;

import dataswitch.config.client.Clients;
import dataswitch.protocol.Address;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * The switch, as a client's connection sees it on any node. Any thread may call, and no method blocks. A stage may
 * complete on a socket thread.
 */
public interface ClientExchange {
    /** How many of a client's items can be read before the first of them is settled. */
    int WINDOW = 1000;

    /** What has become of an item. */
    enum Outcome {
        /** The client has acknowledged it. */
        RECEIVED,
        /** A broker has taken it. */
        SENT,
        /** The client will never take it. It is dropped as {@code send-failed}. */
        REJECTED
    }

    /** The clients of the present settings. A reload gives another object. */
    Clients clients();

    /**
     * Sends telegrams in order, and gives one result for each. The stage never fails.
     *
     * @param senderRetries whether the sender learns of a temporary refusal, and can try again. Such a refusal then
     *     gives no receipt. Every sender must try again if a refusal {@link SendResult.Refused#mustBeRepeated}.
     */
    CompletionStage<List<SendResult>> send(Address client, List<Send> sends, boolean senderRetries);

    /**
     * Returns up to {@code limit} items as soon as there are any, or none after {@code wait}. Reading removes nothing.
     * The result fails if the node that has the inbox cannot be reached. Cancel it to stop waiting.
     */
    CompletableFuture<InboxPage> read(Address client, InboxPage.Cursor after, int limit, Duration wait);

    /**
     * Removes items from the inbox, and ignores unknown ids. The result is false if the node that has the inbox could
     * not be reached. The items then come again.
     */
    CompletionStage<Boolean> settle(Address client, List<String> itemIds, Outcome outcome);

    /** Counts a problem with which a client is answered. */
    void countProblem(Problem problem);

    /** Whether this node has the client's inbox now. */
    boolean hasInbox(Address client);
}
