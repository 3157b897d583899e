package dataswitch.node.shared;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.health.Failures;
import dataswitch.actors.store.Database;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.shared.SharedConfig;
import dataswitch.node.admin.Replies;
import dataswitch.protocol.Bytes;
import dataswitch.streams.RateLimitedLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One node's part in the shared configuration. It takes the steps of a change, and catches up with the versions that
 * it has missed.
 *
 * <p>A node is reserved for one change at a time, and a change needs every member. So the cluster's membership, which
 * allows only one cluster, also allows only one change.
 */
public final class VersionKeeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(VersionKeeper.class);

    /** A change whose node has died holds the other nodes no longer than this after its last step. */
    private static final long RESERVATION_NS = SECONDS.toNanos(60);

    private static final long RETRY_NS = SECONDS.toNanos(10);

    /** A version with its content, as it is stored. */
    record Loaded(Version version, Bytes content) {}

    /** {@code change} and {@code settings} are null for version 1. */
    private record Reservation(
            long id,
            String source,
            long untilNs,
            @Nullable Loaded change,
            @Nullable SwitchSettings settings) {}

    private final ConfiguredNode node;
    private final VersionStore store;
    private final ConfigPeers peers;
    private final LongSupplier clockNs;
    private final boolean isShared;
    private final boolean sharesDatabase;
    private final Map<Long, Bytes> offered = new ConcurrentHashMap<>();
    private final RateLimitedLog log;
    private volatile @Nullable Reservation reservation;
    private volatile @Nullable Loaded latest;
    private volatile @Nullable Loaded running;
    private volatile boolean isBehind;
    private long failedNs;

    public VersionKeeper(
            ActorSystem<?> system, ConfiguredNode node, Database database, Failures failures, LongSupplier clockNs) {
        this.node = node;
        this.store = new VersionStore(database);
        this.clockNs = clockNs;
        this.isShared = node.settings().node().sharesConfig();
        this.sharesDatabase = node.settings().node().store().isPostgres();
        this.log = new RateLimitedLog(VersionKeeper.class, clockNs);
        this.peers = new ConfigPeers(system, this::answer, failures);
    }

    private Record answer(ConfigRequest request) {
        try {
            if (request instanceof ConfigRequest.Prepare prepare) return prepare(prepare);
            if (request instanceof ConfigRequest.Activate activate) return activate(activate.id());
            if (request instanceof ConfigRequest.Finish finish) return finish(finish);
            if (request instanceof ConfigRequest.Fetch fetch) return chunkOf(fetch);
            return request instanceof ConfigRequest.GetHistory ? new ConfigRequest.History(store.history()) : state();
        } catch (InvalidConfiguration e) {
            return ConfigRequest.Verdict.of(e);
        } catch (IOException e) {
            if (request instanceof ConfigRequest.Prepare) {
                return ConfigRequest.Verdict.conflict(String.valueOf(e.getMessage()));
            }
            throw new UncheckedIOException(e);
        }
    }

    /** A node that is starting has read nothing yet, and may be the only one that has the newest version on disk. */
    private ConfigRequest.State state() throws IOException {
        Loaded known = latest;
        Version newest = known != null
                ? known.version
                : isShared && !sharesDatabase
                        ? store.history().stream().findFirst().orElse(null)
                        : null;
        return new ConfigRequest.State(
                isShared,
                holds(reservation),
                newest,
                running().map(Loaded::version).orElse(null));
    }

    private ConfigRequest.Chunk chunkOf(ConfigRequest.Fetch fetch) throws IOException {
        Bytes content = contentOf(fetch.id()).orElse(Bytes.EMPTY);
        int start = Math.min(fetch.offset(), content.size());
        Bytes chunk = content.slice(start, Math.min(content.size(), start + ConfigPeers.CHUNK_BYTES));
        return new ConfigRequest.Chunk(Base64.getEncoder().encodeToString(chunk.toArray()), content.size());
    }

    Optional<Bytes> contentOf(long id) throws IOException {
        Loaded known = latest;
        Bytes inMemory = known != null && known.version.id() == id ? known.content : offered.get(id);
        return inMemory != null ? Optional.of(inMemory) : store.contentOf(id);
    }

    private synchronized ConfigRequest.Verdict prepare(ConfigRequest.Prepare request)
            throws IOException, InvalidConfiguration {
        Version version = request.version();
        Version newest = state().latest();
        if (isReserved()) return ConfigRequest.Verdict.conflict("another change is under way");
        if ((newest == null ? 0 : newest.id()) != request.baseId()) {
            return ConfigRequest.Verdict.conflict(
                    newest == null ? "the node is still starting" : "the node is at " + newest.name());
        }
        Loaded change = null;
        SwitchSettings settings = null;
        if (request.mode() != ConfigRequest.Mode.FIRST) {
            if (running == null) return ConfigRequest.Verdict.conflict("the node is still starting");
            change = new Loaded(version, peers.fetch(request.source(), version.id()));
            settings = settingsOf(change);
            try {
                node.check(settings);
            } catch (InvalidConfiguration e) {
                throw ListenerFaults.withoutNodeValues(e, node.file(), version, settings);
            }
        }
        if (request.mode() != ConfigRequest.Mode.DRY_RUN) {
            reserve(new Reservation(
                    version.id(), request.source(), clockNs.getAsLong() + RESERVATION_NS, change, settings));
        }
        return ConfigRequest.Verdict.YES;
    }

    private void reserve(@Nullable Reservation next) {
        reservation = next;
        node.setExpectsChange(next != null || isBehind);
    }

    private synchronized ConfigRequest.Verdict activate(long id) throws InvalidConfiguration {
        Reservation reserved = reservation;
        if (reserved == null || reserved.id != id || reserved.change == null) {
            return ConfigRequest.Verdict.conflict("the node has given the change up");
        }
        latest = reserved.change;
        save(reserved.change);
        SwitchSettings settings = requireNonNull(reserved.settings);
        try {
            run(reserved.change, settings);
        } catch (InvalidConfiguration e) {
            throw ListenerFaults.withoutNodeValues(e, node.file(), reserved.change.version, settings);
        }
        reserve(new Reservation(id, reserved.source, clockNs.getAsLong() + RESERVATION_NS, reserved.change, null));
        node.setExpectsChange(false);
        return ConfigRequest.Verdict.YES;
    }

    private void run(Loaded loaded, SwitchSettings settings) throws InvalidConfiguration {
        try {
            node.switchTo(settings);
        } catch (InvalidConfiguration | RuntimeException e) {
            fallBehind();
            throw e;
        }
        running = loaded;
        isBehind = false;
        LOG.info("{} of the shared configuration is in force: {}", loaded.version.name(), settings.summary());
    }

    private void fallBehind() {
        isBehind = true;
        failedNs = clockNs.getAsLong();
        node.setExpectsChange(true);
    }

    /** The version is in force whether or not this node can save it. A later {@link #catchUp} tries again. */
    private void save(Loaded loaded) {
        try {
            if (!sharesDatabase) store.copy(loaded.version, loaded.content);
        } catch (IOException e) {
            log.warn(() -> "this node cannot save " + loaded.version.name() + ": " + e.getMessage());
        }
    }

    private synchronized ConfigRequest.Verdict finish(ConfigRequest.Finish request) {
        Reservation reserved = reservation;
        if (reserved == null || reserved.id != request.id()) return ConfigRequest.Verdict.YES;
        if (running != null && !request.keepsRemoved()) node.retireUnused();
        reserve(null);
        return ConfigRequest.Verdict.YES;
    }

    /** Ends the reservation of a change whose node has left the cluster, or has gone quiet. */
    private boolean isReserved() {
        Reservation reserved = reservation;
        if (reserved != null && !holds(reserved)) finish(new ConfigRequest.Finish(reserved.id, false));
        return reservation != null;
    }

    private boolean holds(@Nullable Reservation reserved) {
        return reserved != null
                && clockNs.getAsLong() - reserved.untilNs <= 0
                && peers.members().contains(reserved.source);
    }

    SwitchSettings settingsOf(Loaded loaded) throws IOException, InvalidConfiguration {
        return SettingsReader.readShared(
                node.file(),
                SharedConfig.of(loaded.content),
                loaded.version.name(),
                loaded.version.name() + " " + loaded.version.id());
    }

    /**
     * Learns the newest version from the disk and from the other nodes. Returns what is in the way of being sure of it,
     * or empty.
     */
    Optional<String> learnLatest() {
        Replies<ConfigRequest.State> states =
                peers.ask(peers.members(), new ConfigRequest.GetState(), ConfigRequest.State.class, ConfigPeers.QUICK);
        Optional<Replies.Reply<ConfigRequest.State>> best = states.all().stream()
                .filter(reply -> reply.answer().map(ConfigRequest.State::latest).isPresent())
                .max(Comparator.comparing(VersionKeeper::latestOf, Version.AGE));
        try {
            if (best.isPresent()) learnFrom(best.get().node(), latestOf(best.get()));
            if (sharesDatabase) learnFromDatabase(states);
        } catch (IOException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
        if (states.answers().anyMatch(ConfigRequest.State::isChanging)) return Optional.of("a change is under way");
        return states.silent().stream().findFirst().map(silent -> "node " + silent + " does not answer");
    }

    private static Version latestOf(Replies.Reply<ConfigRequest.State> reply) {
        return requireNonNull(reply.answer().orElseThrow().latest());
    }

    /** A running node knows the newest version, so the database may then be away. */
    private void learnFromDatabase(Replies<ConfigRequest.State> states) throws IOException {
        try {
            Optional<Version> stored = store.history().stream().findFirst();
            if (stored.isPresent()) learnFrom(peers.selfName(), stored.get());
        } catch (IOException e) {
            if (states.answers().allMatch(state -> state.running() == null)) throw e;
        }
    }

    private void learnFrom(String source, Version version) throws IOException {
        if (isNewer(version)) offerLatest(new Loaded(version, peers.fetch(source, version.id())));
        if (sharesDatabase || source.equals(peers.selfName())) return;
        List<Version> own = store.history();
        if (own.contains(version)) return;
        List<Version> theirs = peers.ask(
                        List.of(source), new ConfigRequest.GetHistory(), ConfigRequest.History.class, ConfigPeers.QUICK)
                .answers()
                .flatMap(it -> it.versions().stream())
                .toList();
        // The oldest first, so that a copy that is cut short is taken up again.
        for (Version missing : theirs.stream()
                .filter(it -> !own.contains(it))
                .sorted(Version.AGE)
                .toList()) {
            save(new Loaded(missing, peers.fetch(source, missing.id())));
        }
    }

    private boolean isNewer(Version version) {
        Loaded known = latest;
        return known == null || Version.AGE.compare(version, known.version) > 0;
    }

    /** The steps of a change set the newest version themselves. */
    private synchronized void offerLatest(Loaded loaded) {
        if (!isReserved() && isNewer(loaded.version)) latest = loaded;
    }

    /** Puts the newest version that this node knows in force. */
    synchronized void runLatest() throws IOException, InvalidConfiguration {
        Loaded newest = requireNonNull(latest);
        run(newest, settingsOf(newest));
        node.retireUnused();
        reserve(reservation);
    }

    /** Takes up a version that this node has missed. One thread calls this every few seconds. It may block. */
    public void catchUp() {
        if (running == null) return;
        learnLatest();
        synchronized (this) {
            if (isReserved()
                    || Objects.equals(latest, running)
                    || (isBehind && clockNs.getAsLong() - failedNs < RETRY_NS)) {
                return;
            }
            try {
                runLatest();
            } catch (IOException | InvalidConfiguration e) {
                fallBehind();
                log.warn(() -> "this node is not ready, because it cannot run the newest version:\n" + e.getMessage());
            }
        }
    }

    /** Reads the node's own file again, beside the newest version. */
    public synchronized void reload() throws InvalidConfiguration {
        SourceLocation file = new SourceLocation(node.file().toString(), 0);
        if (isReserved()) {
            throw new InvalidConfiguration(new ConfigError(
                    file, "a change of the shared configuration is under way", "Reload again when it is done."));
        }
        try {
            Loaded newest = requireNonNull(latest);
            SwitchSettings settings = settingsOf(newest);
            node.check(settings);
            node.switchTo(settings);
            node.retireUnused();
            running = newest;
            isBehind = false;
        } catch (IOException e) {
            throw new InvalidConfiguration(
                    new ConfigError(file, String.valueOf(e.getMessage()), "Apply the configuration again."));
        }
    }

    public boolean isShared() {
        return isShared;
    }

    /** Whether the node has failed to run the newest version. It is then not ready. */
    public boolean isBehind() {
        return isBehind;
    }

    public int runningNumber() {
        return running().map(it -> it.version.number()).orElse(0);
    }

    Optional<Loaded> running() {
        return Optional.ofNullable(running);
    }

    Optional<Loaded> latest() {
        return Optional.ofNullable(latest);
    }

    /** The content of the changes that this node is making, by id, for the other nodes to fetch. */
    Map<Long, Bytes> offered() {
        return offered;
    }

    ConfigPeers peers() {
        return peers;
    }

    VersionStore store() {
        return store;
    }

    ConfiguredNode node() {
        return node;
    }

    @Override
    public void close() {
        peers.close();
    }
}
