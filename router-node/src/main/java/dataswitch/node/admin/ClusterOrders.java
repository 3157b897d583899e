package dataswitch.node.admin;

import dataswitch.config.AdminSettings;
import dataswitch.config.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Brings pauses and blocks to all nodes. Nodes exchange all their entries, and each keeps the latest entry for each
 * thing. So an order reaches a node that was away.
 */
public final class ClusterOrders {
    /** How long a node that hangs may delay an order on the others. */
    private static final Duration PREPARE_TIME = Duration.ofMillis(400);

    private static final Duration SHARE_TIME = Duration.ofSeconds(3);
    private static final Duration DATABASE_TIME = Duration.ofSeconds(15);
    private static final int LEARN_TRIES = 3;
    private static final int TICKS_PER_SHARE = 5;

    /** Who lacks an order: {@code silent} nodes have not answered, and {@code unsaved} nodes have it only in memory. */
    public record Reach(List<String> silent, List<String> unsaved) {
        /** For the audit log. */
        public String outcome() {
            return unsaved.isEmpty() ? "done" : "done; not saved on " + String.join(", ", unsaved);
        }
    }

    /** A block that is in force. */
    public record Placed(BlockEntry block, Reach reach) {}

    private final ClusterAdminService cluster;
    private final Orders orders;

    /** For each member that has answered, whether its last answer showed that it knows blocks. */
    private final Map<String, Boolean> knowsBlocks = new ConcurrentHashMap<>();

    private long ticks;

    ClusterOrders(ClusterAdminService cluster, Orders orders) {
        this.cluster = cluster;
        this.orders = orders;
    }

    public CompletionStage<Reach> pause(Pauses.Kind kind, String target, boolean paused, String by) {
        // Learn the other nodes' entries first, so that this change is dated later than all of them.
        return share(PREPARE_TIME).thenCompose(replies -> {
            orders.pause(kind, target, paused, by);
            return publish();
        });
    }

    /** Returns when all nodes have answered, or their time is over. */
    public Placed block(BlockEntry block) throws OrderRefused {
        List<String> outdated = await(share(PREPARE_TIME)).all().stream()
                .map(Replies.Reply::node)
                .filter(node -> !knowsBlocks.getOrDefault(node, true))
                .toList();
        if (!outdated.isEmpty()) {
            throw new OrderRefused("a block needs all nodes to be upgraded, and these run an older release: "
                    + String.join(", ", outdated));
        }
        BlockEntry dated = orders.block(block, shareOfAnApplication());
        return new Placed(dated, await(publish()));
    }

    private int shareOfAnApplication() {
        long applications = cluster.settings().node().admin().tokens().stream()
                .map(AdminSettings.Token::principal)
                .filter(user -> user.role() == Principal.Role.OPERATOR)
                .map(Principal::application)
                .distinct()
                .count();
        return (int) Math.max(1, Blocks.MAX_OF_APPLICATIONS / Math.max(1, applications));
    }

    /** Asks the other nodes, and then returns the blocks in force. */
    public List<BlockEntry> blocks() {
        await(share(PREPARE_TIME));
        return orders.blocksInForce();
    }

    /** Returns when all nodes have answered, or their time is over. */
    public Reach lift(List<BlockEntry> blocks, String by) {
        orders.lift(blocks, by);
        return await(publish());
    }

    private CompletionStage<Reach> publish() {
        return share(SHARE_TIME).thenCompose(shared -> {
            List<String> silent = shared.silent();
            List<String> answered = shared.all().stream()
                    .map(Replies.Reply::node)
                    .filter(node -> !silent.contains(node))
                    .toList();
            return cluster.ask(
                            node -> answered.contains(node) && knowsBlocks.getOrDefault(node, false),
                            new AdminRequest.SaveOrders(),
                            DATABASE_TIME)
                    .thenApply(replies -> new Reach(silent, unsavedOf(answered, replies)));
        });
    }

    private static List<String> unsavedOf(List<String> nodes, Replies<Orders.Saved> replies) {
        List<String> saved = replies.all().stream()
                .filter(reply -> reply.answer().filter(Orders.Saved::saved).isPresent())
                .map(Replies.Reply::node)
                .toList();
        return nodes.stream().filter(node -> !saved.contains(node)).toList();
    }

    private CompletionStage<Replies<Orders.Known>> share(Duration timeout) {
        return cluster.ask(node -> true, new AdminRequest.SharePauses(orders.known()), timeout)
                .thenApply(replies -> {
                    knowsBlocks
                            .keySet()
                            .retainAll(replies.all().stream()
                                    .map(Replies.Reply::node)
                                    .toList());
                    replies.all().forEach(reply -> reply.answer().ifPresent(known -> onAnswer(reply.node(), known)));
                    return replies;
                });
    }

    private void onAnswer(String node, Orders.Known known) {
        knowsBlocks.put(node, known.blocks() != null);
        orders.merge(known);
    }

    /** For a node that has just joined and has no listener yet. One other node's answer is enough. */
    void learn(boolean clustered) {
        orders.awaitLoaded(DATABASE_TIME);
        for (int tries = 0; clustered && tries < LEARN_TRIES; tries++) {
            List<Replies.Reply<Orders.Known>> others = await(share(SHARE_TIME)).all().stream()
                    .filter(reply -> !reply.isSelf())
                    .toList();
            if (others.isEmpty()
                    || others.stream().anyMatch(reply -> reply.answer().isPresent())) {
                return;
            }
        }
    }

    void tick(boolean clustered) {
        if (++ticks % TICKS_PER_SHARE != 0) return;
        orders.tick();
        if (clustered) share(SHARE_TIME);
    }

    /** Every request to the nodes has its own deadline. */
    private static <T> T await(CompletionStage<T> answer) {
        return answer.toCompletableFuture().join();
    }
}
