package dataswitch.actors.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.receipt.CopyEndListener;
import dataswitch.actors.receipt.OpenSubmission;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.app.Send;
import dataswitch.streams.app.SendResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Takes clients' telegrams into their gateways, and answers each when it is routed and stored. */
public final class Submitter {
    /** How much one client may have unanswered on one node. */
    private static final long MAX_UNANSWERED_BYTES = 4 << 20;

    /** One client may have this much unanswered even while others have used up the node's budget. */
    private static final long ASSURED_BYTES = 16 << 10;

    /** The memory of one unanswered telegram, in addition to its own bytes. */
    private static final int TELEGRAM_BYTES = 512;

    private static final long ANSWER_TIME_NS = SECONDS.toNanos(20);

    /** The parts of a node that the submitter works with. Nothing is taken while {@code lease} is false. */
    public record Parts(
            IntFunction<@Nullable AppGateway> gateways,
            CopyEndListener ends,
            ReadBudget budget,
            BooleanSupplier lease,
            LongSupplier clockNs) {}

    private final Parts parts;
    private final Map<Address, Long> unansweredBytes = new ConcurrentHashMap<>();
    private final Set<Batch> unanswered = ConcurrentHashMap.newKeySet();

    public Submitter(Parts parts) {
        this.parts = parts;
    }

    public CompletionStage<List<SendResult>> send(Address client, List<Send> sends, boolean senderRetries) {
        AppGateway gateway = parts.gateways.apply(client.port());
        if (sends.isEmpty()) return CompletableFuture.completedStage(List.of());
        if (gateway == null || !parts.lease.getAsBoolean()) {
            return refused(sends, DropReason.SHUTDOWN, "This node is not ready. Try another.");
        }
        long bytes = 0;
        for (Send send : sends) bytes += send.size() + TELEGRAM_BYTES;
        long held = unansweredBytes.merge(client, bytes, Long::sum) - bytes;
        if (held + bytes > MAX_UNANSWERED_BYTES || !takeBudget(bytes, held)) {
            release(client, bytes);
            return refused(sends, DropReason.QUEUE_FULL, "Too many telegrams wait for their answer.");
        }
        Batch batch = new Batch(client, bytes, sends.size());
        if (batch.submit(gateway, sends, senderRetries)) return batch.answered;
        return refused(sends, DropReason.SHUTDOWN, "This node is stopping. Try another.");
    }

    private boolean takeBudget(long bytes, long heldBytes) {
        if (heldBytes + bytes > ASSURED_BYTES) return parts.budget.tryTake(bytes, heldBytes);
        parts.budget.take(bytes);
        return true;
    }

    /** For telegrams that no gateway has seen. They stay with their sender, and are not in the ledger. */
    static CompletionStage<List<SendResult>> refused(List<Send> sends, DropReason reason, String cause) {
        return CompletableFuture.completedStage(
                Collections.nCopies(sends.size(), new SendResult.Refused(null, reason, cause)));
    }

    private void release(Address client, long bytes) {
        unansweredBytes.computeIfPresent(client, (same, held) -> held == bytes ? null : held - bytes);
    }

    /** Answers what the store has kept waiting for too long. Call it about once a second. */
    public void tick() {
        long nowNs = parts.clockNs.getAsLong();
        for (Batch batch : unanswered) {
            if (nowNs - batch.arrivedNs > ANSWER_TIME_NS) batch.giveUp();
        }
    }

    private final class Batch {
        private final Address client;
        private final long bytes;
        private final long arrivedNs = parts.clockNs.getAsLong();
        private final SendResult[] results;
        private final AtomicInteger missing;
        private final List<CompletableFuture<Boolean>> stored;
        private final CompletableFuture<List<SendResult>> answered = new CompletableFuture<>();

        Batch(Address client, long bytes, int size) {
            this.client = client;
            this.bytes = bytes;
            this.results = new SendResult[size];
            this.missing = new AtomicInteger(size);
            this.stored = new ArrayList<>(size);
            for (int i = 0; i < size; i++) stored.add(new CompletableFuture<>());
        }

        /** Returns false if the gateway is closing. */
        boolean submit(AppGateway gateway, List<Send> sends, boolean senderRetries) {
            unanswered.add(this);
            List<Arrival.Submitted> arrivals = new ArrayList<>(sends.size());
            synchronized (gateway.ids()) {
                for (int i = 0; i < sends.size(); i++) {
                    arrivals.add(arrivalOf(gateway.ids().next(arrivedNs), sends.get(i), i, senderRetries));
                }
                if (gateway.channel().add(arrivals)) return true;
            }
            giveUp();
            return false;
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The result is in the batch's own answer.
        private Arrival.Submitted arrivalOf(TelegramId id, Send send, int index, boolean senderRetries) {
            OpenSubmission submission = parts.ends.open(id, senderRetries);
            stored.get(index).thenAccept(isAllStored -> onAnswer(index, parts.ends.answer(submission, isAllStored)));
            Arrival.Options options = new Arrival.Options(
                    false, send.header().isEmpty(), send.wantsReceipts() ? send.reference() : null, Set.of());
            return new Arrival.Submitted(
                    id,
                    new Arrival.Received(
                            Service.APP,
                            client.subscriber(),
                            0,
                            send.header().concat(send.body()),
                            arrivedNs,
                            stored.get(index),
                            null,
                            options));
        }

        private void onAnswer(int index, SendResult result) {
            results[index] = result;
            if (missing.decrementAndGet() > 0) return;
            unanswered.remove(this);
            parts.budget.release(bytes);
            release(client, bytes);
            answered.complete(Arrays.asList(results));
        }

        void giveUp() {
            stored.forEach(telegram -> telegram.complete(false));
        }
    }
}
