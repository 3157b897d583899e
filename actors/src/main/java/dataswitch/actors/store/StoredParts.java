package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.FailureListener;
import dataswitch.streams.link.PartStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.pekko.Done;

/** The node's {@link PartStore}: a file of its own on SQLite, and one table for all nodes on PostgreSQL. */
public final class StoredParts implements PartStore {
    private static final int MAX_PARTS_PER_GATEWAY = 100_000;
    /** How long an SMS centre may go on repeating a refused message. */
    private static final long SENDER_RETRY_MS = DAYS.toMillis(3);

    private static final long SMALLEST_CLOCK_JUMP_NS = SECONDS.toNanos(5);
    private static final long WAIT_MS = 2000;
    private static final long SWEEP_GAP_NS = SECONDS.toNanos(2);

    private final Database database;
    private final Supplier<SwitchSettings> settings;
    private final TelegramEvents events;
    private final WallClock clock;
    private volatile Set<Integer> fullGateways = Set.of();

    /** A write that did not end in time. While it runs, no link waits for another. */
    private volatile Future<?> overdue = CompletableFuture.completedFuture(Done.done());

    private Future<?> sweeping = CompletableFuture.completedFuture(Done.done());
    private long sweptNs;
    private long steadySinceNs;
    private long clockOffsetNs;

    public StoredParts(
            NodeFiles files,
            Supplier<SwitchSettings> settings,
            TelegramEvents events,
            WallClock clock,
            FailureListener failures) {
        this.database = Database.ofMessageParts(files, failures);
        this.settings = settings;
        this.events = events;
        this.clock = clock;
        this.sweptNs = clock.nowNs();
        this.steadySinceNs = sweptNs;
    }

    @Override
    public boolean keeps(GatewaySettings gateway) {
        return settings.get().mayStore(gateway);
    }

    @Override
    public Optional<Map<Integer, Bytes>> add(Message message, int number, Bytes part, Duration keepTime) {
        if (!overdue.isDone() || fullGateways.contains(message.gatewayId())) return Optional.empty();
        CompletableFuture<Map<Integer, Bytes>> write = database.write(connection -> {
            PartTable table = new PartTable(connection);
            boolean isReused =
                    !table.partsOf(message).getOrDefault(number, part).equals(part);
            if (isReused) table.delete(message);
            table.insert(message, number, part, clock.nowEpochMs(), keepTime);
            // Read after the commit. If two nodes add the last two parts at once, one of them then sees both.
            connection.commit();
            if (isReused) countIncomplete(message);
            return table.partsOf(message);
        });
        try {
            return Optional.of(write.get(WAIT_MS, MILLISECONDS));
        } catch (ExecutionException logged) {
            return Optional.empty();
        } catch (TimeoutException slow) {
            overdue = write;
            return Optional.empty();
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The database logs a failure, and the parts then expire.
    public void onAnswered(Message message, boolean isAccepted) {
        database.write(connection -> isAccepted
                ? new PartTable(connection).delete(message)
                : new PartTable(connection).keepFrom(message, clock.nowEpochMs() + SENDER_RETRY_MS));
    }

    /**
     * Drops the messages that have stayed incomplete. Call it about once a second, from one thread. A node that has
     * just started, or whose clock has just been set, first gives the senders time to send the rest.
     */
    public void tick() {
        long nowNs = clock.nowNs();
        if (nowNs - sweptNs < SWEEP_GAP_NS || !sweeping.isDone()) return;
        sweptNs = nowNs;
        if (Math.abs(clock.toEpochNs(0) - clockOffsetNs) > SMALLEST_CLOCK_JUMP_NS) steadySinceNs = nowNs;
        clockOffsetNs = clock.toEpochNs(0);
        long nowMs = clock.toEpochMs(nowNs);
        long steadyMs = NANOSECONDS.toMillis(nowNs - steadySinceNs);
        if (settings.get().links().isEmpty() || !database.exists()) return;
        sweeping = database.write(connection -> {
            PartTable table = new PartTable(connection);
            List<Message> dropped = new ArrayList<>();
            for (Message message : table.expired(nowMs, steadyMs)) {
                if (table.delete(message)) dropped.add(message);
            }
            connection.commit();
            dropped.forEach(this::countIncomplete);
            fullGateways = table.gatewaysWithAtLeast(MAX_PARTS_PER_GATEWAY);
            return Done.done();
        });
    }

    private void countIncomplete(Message message) {
        events.onLostOnArrival(Place.gateway(message.gatewayId()), DropReason.INCOMPLETE, message.sender());
    }

    public CompletionStage<Void> close() {
        return database.close();
    }
}
