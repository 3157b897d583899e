package dataswitch.actors.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.item.Items;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * Reads and settles any client's inbox from this node. The inbox is on the node that owns the client's shard. A read
 * that waits follows the shard when it moves.
 */
public final class ClusterInboxes {
    private static final String ACTOR_NAME = "inboxes";

    /** A request to another node can be lost, so a longer wait is made of several. */
    private static final Duration LONGEST_REMOTE_WAIT = Duration.ofSeconds(10);

    private static final Duration ANSWER_TIME = Duration.ofSeconds(2);
    private static final int SETTLE_TRIES = 8;
    private static final Executor AFTER_A_MOMENT = CompletableFuture.delayedExecutor(250, MILLISECONDS);

    private final LocalInboxes local;
    private final ClusterNode cluster;
    private final ClusterRpc rpc;
    private final Set<PendingRead> waiting = ConcurrentHashMap.newKeySet();

    public ClusterInboxes(ActorSystem<?> system, LocalInboxes local, ClusterNode cluster, Failures failures) {
        this.local = local;
        this.cluster = cluster;
        this.rpc = new ClusterRpc(system, ACTOR_NAME, this::answer, failures, Component.CLIENTS);
    }

    public CompletableFuture<InboxPage> read(Address client, InboxPage.Cursor after, int limit, Duration wait) {
        return new PendingRead(new InboxMessages.Read(client, after, limit, wait), false).start();
    }

    public CompletionStage<Boolean> settle(Address client, List<String> itemIds, ClientExchange.Outcome outcome) {
        List<String> possible = itemIds.stream()
                .filter(id -> id.length() <= Items.MAX_ID_LENGTH)
                .toList();
        return settle(new InboxMessages.Settle(client, possible, outcome), SETTLE_TRIES);
    }

    private CompletionStage<Boolean> settle(InboxMessages.Settle request, int triesLeft) {
        if (settleHere(request)) return CompletableFuture.completedStage(true);
        return askOwner(cluster.ownerOf(request.client()), request, ANSWER_TIME).thenCompose(answer -> {
            if (!answer.isEmpty() || triesLeft == 1) return CompletableFuture.completedStage(!answer.isEmpty());
            return CompletableFuture.completedFuture(request)
                    .thenComposeAsync(again -> settle(again, triesLeft - 1), AFTER_A_MOMENT);
        });
    }

    private boolean settleHere(InboxMessages.Settle request) {
        boolean isHere = cluster.owns(request.client());
        if (isHere) local.settle(request.client(), request.itemIds(), request.outcome());
        return isHere;
    }

    private CompletionStage<Bytes> askOwner(@Nullable String owner, InboxMessages.Request request, Duration timeout) {
        if (owner == null) return CompletableFuture.completedStage(InboxMessages.NOT_HERE);
        return rpc.ask(owner, InboxMessages.write(request), timeout).exceptionally(silent -> InboxMessages.NOT_HERE);
    }

    private CompletionStage<Bytes> answer(Bytes bytes) {
        InboxMessages.Request request = InboxMessages.readRequest(bytes);
        if (request instanceof InboxMessages.Read read) {
            return new PendingRead(read, true).start().thenApply(InboxMessages::write);
        }
        return CompletableFuture.completedStage(
                settleHere((InboxMessages.Settle) request) ? InboxMessages.SETTLED : InboxMessages.NOT_HERE);
    }

    /** Lets the waiting reads follow their inboxes. Call it about once a second. */
    public void tick() {
        waiting.forEach(PendingRead::followOwner);
    }

    /** One read. Several of its attempts may overlap, which is harmless, because reading removes nothing. */
    private final class PendingRead implements Runnable {
        private final InboxMessages.Read request;
        private final boolean isForOtherNode;
        private final long deadlineNs;
        private final CompletableFuture<InboxPage> result = new CompletableFuture<>();

        /** The node at which the read waits, or null if it has found none that has the inbox. */
        private volatile @Nullable String waitingAt;

        PendingRead(InboxMessages.Read request, boolean isForOtherNode) {
            this.request = request;
            this.isForOtherNode = isForOtherNode;
            this.deadlineNs = local.clockNs().getAsLong() + request.patience().toNanos();
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the result itself.
        CompletableFuture<InboxPage> start() {
            run();
            if (result.isDone()) return result;
            waiting.add(this);
            CompletableFuture<Boolean> timer =
                    new CompletableFuture<Boolean>().completeOnTimeout(true, remainingNs(), NANOSECONDS);
            timer.thenRun(() -> {
                if (cluster.owns(request.client())) run();
            });
            result.whenComplete((page, failure) -> {
                timer.cancel(false);
                waiting.remove(this);
                local.stopWaiting(request.client(), this);
            });
            return result;
        }

        @Override
        public void run() {
            if (result.isDone()) return;
            if (cluster.owns(request.client())) readHere();
            else if (isForOtherNode) {
                result.completeExceptionally(new TimeoutException());
            } else readAt(cluster.ownerOf(request.client()));
        }

        private void readHere() {
            waitingAt = cluster.name();
            InboxPage page = local.read(request.client(), request.after(), request.limit(), this);
            if (!page.items().isEmpty() || remainingNs() <= 0) result.complete(page);
            if (page.items().isEmpty() && result.isDone()) local.stopWaiting(request.client(), this);
        }

        private void readAt(@Nullable String owner) {
            waitingAt = owner;
            Duration wait = Duration.ofNanos(Math.min(Math.max(0, remainingNs()), LONGEST_REMOTE_WAIT.toNanos()));
            askOwner(
                            owner,
                            new InboxMessages.Read(request.client(), request.after(), request.limit(), wait),
                            wait.plus(ANSWER_TIME))
                    .thenAccept(answer -> onAnswer(owner, answer))
                    .exceptionally(unreadable -> {
                        result.completeExceptionally(unreadable);
                        return null;
                    });
        }

        private void onAnswer(@Nullable String owner, Bytes answer) {
            if (!Objects.equals(owner, waitingAt)) return; // A later attempt has gone to the new owner.
            if (answer.isEmpty()) {
                waitingAt = null;
                return;
            }
            InboxPage page = InboxMessages.readPage(answer);
            if (!page.items().isEmpty() || remainingNs() <= 0) result.complete(page);
            else run();
        }

        void followOwner() {
            String owner = cluster.ownerOf(request.client());
            if (remainingNs() < -ANSWER_TIME.toNanos()) {
                result.completeExceptionally(new TimeoutException());
            } else if (owner == null || !owner.equals(waitingAt)) {
                run();
            }
        }

        private long remainingNs() {
            return deadlineNs - local.clockNs().getAsLong();
        }
    }
}
