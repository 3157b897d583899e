package dataswitch.node.admin;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pauses and blocks that one node knows. It puts each change in force first, and saves it afterwards. */
public final class Orders {
    private static final Logger LOG = LoggerFactory.getLogger(Orders.class);

    /**
     * All of a node's entries.
     *
     * @param words the pauses, under their name in the JSON of release 0.1.0
     * @param blocks null from release 0.1.0, which ignores them
     */
    public record Known(
            List<Pauses.PauseEntry> words, @Nullable List<BlockEntry> blocks) {
        static final Known NOTHING = new Known(List.of(), List.of());

        List<BlockEntry> blocksOrNone() {
            return requireNonNullElse(blocks, List.of());
        }
    }

    /** Whether a node has all of its entries on disk. */
    public record Saved(boolean saved) {}

    private final NodeOperations operations;
    private final InstantSource clock;
    private final Pauses pauses;
    private final Blocks blocks;
    private final OrderTable table;
    private Set<BlockedSubscribers.Rule> rules = Set.of();
    private CompletableFuture<Boolean> loading = CompletableFuture.completedFuture(false);
    private CompletableFuture<Boolean> saving = CompletableFuture.completedFuture(true);

    Orders(NodeOperations operations, InstantSource clock) {
        this.operations = operations;
        this.clock = clock;
        this.pauses = new Pauses(operations, clock);
        this.blocks = new Blocks(clock);
        this.table = new OrderTable(operations.control());
    }

    Pauses pauses() {
        return pauses;
    }

    /** Starts to read the saved entries, unless that is under way or has succeeded. */
    synchronized void load() {
        if (!loading.isDone() || loading.join()) return;
        loading = table.load().thenAccept(this::onLoaded).handle((loaded, failure) -> failure == null);
    }

    private synchronized void onLoaded(Known loaded) {
        table.onLoaded(loaded);
        merge(loaded);
    }

    private synchronized CompletableFuture<Boolean> loadedWithin(Duration timeout) {
        return loading.copy().completeOnTimeout(false, timeout.toMillis(), MILLISECONDS);
    }

    /** A switch that cannot read its blocks still starts, since all other subscribers depend on it. */
    void awaitLoaded(Duration timeout) {
        if (loadedWithin(timeout).join()) return;
        LOG.warn("the saved blocks and pauses cannot be read yet. Until they can, only those that other nodes"
                + " know are in force.");
    }

    /** Merges another node's entries. Nodes that start together must tell each other what they have saved. */
    CompletionStage<Known> exchange(Known other) {
        merge(other);
        return loadedWithin(Duration.ofSeconds(2)).thenApply(loaded -> known());
    }

    synchronized void merge(Known other) {
        pauses.merge(other.words);
        blocks.merge(other.blocksOrNone());
        enforceBlocks();
        if (table.update(known())) saving = table.save();
    }

    private void enforceBlocks() {
        Set<BlockedSubscribers.Rule> wanted = new HashSet<>();
        for (BlockEntry entry : blocks.inForce()) {
            Subscriber subscriber = entry.subscriber();
            if (subscriber != null) {
                wanted.add(new BlockedSubscribers.Rule(subscriber, entry.application(), entry.endMs()));
            }
        }
        if (wanted.equals(rules)) return;
        boolean hasNew = !rules.containsAll(wanted);
        rules = wanted;
        operations.block(wanted, clock);
        if (hasNew) operations.dropBlocked();
    }

    synchronized Known known() {
        return new Known(pauses.all(), blocks.all());
    }

    synchronized List<BlockEntry> blocksInForce() {
        return blocks.inForce();
    }

    synchronized void pause(Pauses.Kind kind, String name, boolean paused, String by) {
        merge(new Known(List.of(pauses.dated(kind, name, paused, by)), List.of()));
    }

    /** Returns the dated block. An application may have {@code share} blocks. */
    synchronized BlockEntry block(BlockEntry block, int share) throws OrderRefused {
        String lack = blocks.lackOfRoom(block, share).orElse(null);
        if (lack != null) throw new OrderRefused(lack);
        BlockEntry dated = blocks.dated(block);
        merge(new Known(List.of(), List.of(dated)));
        return dated;
    }

    synchronized void lift(List<BlockEntry> chosen, String by) {
        merge(new Known(
                List.of(),
                chosen.stream().map(block -> blocks.dated(block.liftedBy(by))).toList()));
    }

    /** The node has applied its settings, for the first time or again. */
    synchronized void onConfigured() {
        pauses.onConfigured();
        merge(Known.NOTHING);
    }

    CompletionStage<Saved> save() {
        return table.save().thenApply(Saved::new);
    }

    /** Tries again what the database has failed to do, and lets go of blocks that have ended. */
    synchronized void tick() {
        load();
        merge(Known.NOTHING);
        if (saving.isDone()) saving = table.save();
    }
}
