package dataswitch.node.emergency;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.health.Component;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Track;
import dataswitch.node.admin.AuditLog;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The emergencies of the whole switch, as one node reaches them. Reading needs neither the database nor another node.
 *
 * <p>A change holds on this node at once. It is then saved and sent to the other nodes. Only after their answers is it
 * audited, counted and sent to clients, so that of two nodes that make the same change, only one announces it.
 */
public final class Emergencies implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Emergencies.class);

    /** How long a node that hangs may delay a change. */
    private static final Duration PEER_TIME = Duration.ofSeconds(1);

    private static final Duration SAVE_TIME = Duration.ofSeconds(3);
    private static final Duration START_TIME = Duration.ofSeconds(10);

    /** An operator's step that the emergency's state does not allow. The message says why. */
    public static final class WrongState extends Exception {
        private static final long serialVersionUID = 1;

        WrongState(String message) {
            super(message, null, false, false);
        }
    }

    private final NodeOperations operations;
    private final LocationService locations;
    private final AuditLog audit;
    private final InstantSource clock;
    private final EmergencyBook book;
    private final EmergencyTable table;
    private final EmergencyPeers peers;
    private final EmergencyMetrics metrics;
    private final FailureListener failures;

    /** {@link #publish} may block one thread. Each {@link SerialTask} queues one task at a time. */
    private final ExecutorService threads = BoundedExecutors.bounded("dataswitch-emergencies", 2, 1024);

    private final SerialTask<Void> publishing =
            new SerialTask<>(() -> CompletableFuture.runAsync(this::publish, threads), threads);
    private final RateLimitedLog log = new RateLimitedLog(Emergencies.class, System::nanoTime);
    private volatile boolean hasLearned;

    public Emergencies(
            ActorSystem<?> system,
            ClusterAdminService cluster,
            LocationService locations,
            PrometheusRegistry registry) {
        this.operations = cluster.operations();
        this.locations = locations;
        this.audit = cluster.audit();
        this.clock = cluster.clock();
        this.failures = operations.failures().listenerFor(Component.ADMIN);
        this.book = new EmergencyBook(cluster.settings().node().name(), clock);
        this.table = new EmergencyTable(operations.control(), book, threads);
        this.peers = new EmergencyPeers(system, book, table::save, threads, operations.failures());
        this.metrics = new EmergencyMetrics(registry, cluster::settings, book, clock);
        table.load();
        operations.listenForAlarms(this::onAlarm);
    }

    /** For a node that has just joined and has no gateway yet. It starts even if it cannot read its database. */
    public void learn() {
        await(table.load(), START_TIME);
        if (!table.isLoaded()) {
            LOG.warn("the saved emergencies cannot be read yet. Until they can, some may be missing.");
        }
        await(peers.exchange(), START_TIME);
        hasLearned = true;
    }

    private void onAlarm(Alarm alarm) {
        if (book.report(alarm)) {
            table.save();
            publishing.run();
            return;
        }
        RadioId radio = alarm.report().radio();
        metrics.onOverflow(radio.application());
        log.warn(() -> "the emergency of " + radio.name() + " is not raised, because " + fullText(radio.application()));
    }

    private static String fullText(String application) {
        return "application " + application + " has " + EmergencyBook.MAX_ACTIVE + " emergencies that are not closed";
    }

    /** Tries again what the database or another node has missed. Call it about once a second. It does not block. */
    public void tick() {
        book.forgetOldest();
        table.load();
        table.save();
        publishing.run();
    }

    private void publish() {
        try {
            List<EmergencyBook.Raised> raised = book.takeRaised();
            CompletableFuture<Void> exchange = peers.exchange();
            if (!raised.isEmpty()) await(exchange, PEER_TIME);
            for (EmergencyBook.Raised own : raised) {
                // With another id, it is part of an earlier emergency, which another node has announced.
                find(own.id())
                        .filter(whole -> own.reopened() || whole.id().equals(own.id()))
                        .ifPresent(this::announceRaised);
            }
        } catch (RuntimeException e) {
            failures.onFailure(e);
        }
    }

    private void announceRaised(Emergency emergency) {
        metrics.onRaised(emergency.application());
        tellClients(emergency, EmergencyItems.raised(emergency));
        audit.add(
                "(radio)",
                String.valueOf(emergency.first().address()),
                "raise " + describe(emergency),
                emergency.first().detail());
    }

    private void tellClients(Emergency emergency, Bytes fields) {
        Address radio = emergency.first().address();
        if (radio != null) operations.sendEmergencyEvent(emergency.application(), radio, fields);
    }

    private static String describe(Emergency emergency) {
        return "emergency " + emergency.id() + " of " + emergency.radio() + " at " + emergency.application();
    }

    /** The open and acknowledged emergencies in no order, each with its radio's newest fix. */
    public List<Emergency> active() {
        return book.active().stream().map(this::withNewestFix).toList();
    }

    /** Whether the radio has an emergency that is not closed. */
    public boolean isActive(RadioId radio) {
        return book.isActive(radio);
    }

    /** The history in no order. */
    public List<Emergency> closed() {
        return book.closed();
    }

    private Optional<Emergency> find(String id) {
        return book.find(id).map(found -> found.closed() == null ? withNewestFix(found) : found);
    }

    /** Asks the other nodes first, so that a step starts from the latest state. It blocks. */
    public Optional<Emergency> findLatest(String id) {
        await(peers.exchange(), PEER_TIME);
        return find(id);
    }

    private Emergency withNewestFix(Emergency emergency) {
        return emergency.at(locations
                .tracks()
                .of(emergency.radioId())
                .flatMap(Track::lastFix)
                .map(Emergency.LastFix::of)
                .orElse(null));
    }

    /** Takes an emergency to its next state, which is {@code wanted}. {@code from} is for the audit log. It blocks. */
    public Emergency advance(Emergency emergency, Emergency.State wanted, String by, String from, String note)
            throws WrongState {
        // Clients must hear that an emergency was raised before they hear of this step.
        await(publishing.run(), SAVE_TIME);
        boolean closes = wanted == Emergency.State.CLOSED;
        Emergency.Step step = new Emergency.Step(
                by, clock.millis(), note, operations.settings().node().name());
        boolean isTaken = closes
                ? book.close(emergency.id(), step, emergency.position())
                : book.acknowledge(emergency.id(), step);
        boolean isSaved = isTaken && saveAndShare();
        Emergency after = find(emergency.id()).orElseThrow(() -> new WrongState("the emergency is already closed"));
        Emergency.Step counted = closes ? after.closed() : after.acknowledged();
        if (!isTaken || !step.equals(counted)) throw new WrongState(refusalFor(after, closes));
        tellClients(after, EmergencyItems.changed(after, wanted, step));
        List<String> silent = silentNodes();
        audit.add(
                by,
                from,
                (closes ? "close " : "acknowledge ") + describe(after) + (note.isEmpty() ? "" : ": " + note),
                (isSaved ? "done" : "done; not saved yet")
                        + (silent.isEmpty() ? "" : "; no answer from " + String.join(", ", silent)));
        return after;
    }

    private static String refusalFor(Emergency emergency, boolean closes) {
        Emergency.Step closed = emergency.closed();
        Emergency.Step acknowledged = emergency.acknowledged();
        if (closed != null) return "the emergency is already closed, by " + closed.by();
        if (acknowledged != null) return "the emergency is already acknowledged, by " + acknowledged.by();
        return closes
                ? "acknowledge the emergency before you close it"
                : "another node has just raised the emergency too; try again";
    }

    /** Returns whether this node has saved its changes. */
    private boolean saveAndShare() {
        CompletableFuture<Boolean> saved = table.save().toCompletableFuture();
        await(peers.exchange(), PEER_TIME);
        await(saved, SAVE_TIME);
        return saved.getNow(false);
    }

    /**
     * Erases the closed emergencies of the units with this name. A node that is away does the same when it is back.
     * Returns whether this node has saved that. It blocks.
     */
    public boolean erase(String radio) {
        await(peers.exchange(), PEER_TIME);
        book.erase(radio);
        return saveAndShare() && table.isLoaded();
    }

    /** The other members whose emergencies this node may not know. */
    public List<String> silentNodes() {
        return peers.silent();
    }

    /** Says why emergencies of these applications may be missing, or may be lost by a restart. */
    public List<String> warnings(Predicate<String> applications) {
        List<String> warnings = new ArrayList<>();
        if (!hasLearned || !operations.standing().mayDeliver()) {
            warnings.add("This node is starting or out of touch with its cluster, so emergencies may be missing.");
        }
        if (!table.isLoaded()) warnings.add("The saved emergencies cannot be read, so some may be missing.");
        if (table.hasFailed()) {
            warnings.add("The latest changes to emergencies cannot be saved, so a restart may lose them.");
        }
        book.active().stream()
                .map(Emergency::application)
                .filter(applications)
                .collect(groupingBy(name -> name, TreeMap::new, counting()))
                .forEach((application, count) -> {
                    if (count >= EmergencyBook.MAX_ACTIVE) {
                        warnings.add("No more are raised, because " + fullText(application) + ".");
                    }
                });
        return warnings;
    }

    /** Passes on the latest changes. Call it while the node is still a member, and its database is open. */
    public void flush() {
        await(publishing.run(), PEER_TIME);
        saveAndShare();
    }

    private static void await(CompletionStage<?> work, Duration timeout) {
        work.handle((result, failure) -> true)
                .toCompletableFuture()
                .completeOnTimeout(false, timeout.toMillis(), MILLISECONDS)
                .join();
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
