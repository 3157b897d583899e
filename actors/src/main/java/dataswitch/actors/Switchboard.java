package dataswitch.actors;

import dataswitch.actors.ledger.DropReport;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.Subscribers;
import dataswitch.config.GatewaySettings;
import dataswitch.config.InvalidConfiguration;
import dataswitch.config.LocalAddresses;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.DropReason;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.LinkResources;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the running switch match its settings. Starting, reloading and stopping are one operation: connect what is
 * wanted, then drain what is not. Its methods block, so they are never for an actor to call.
 */
public final class Switchboard {
    private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);
    private static final Duration CLOSE_TIME = Duration.ofSeconds(2);

    private final ActorSystem<?> system;
    private final LongSupplier clockNs;
    private final Ledger ledger;
    private final MemoryBudget budget;
    private final Subscribers subscribers;
    private final Sockets sockets;
    private final Gateways gateways;
    private final LocalAddresses localAddresses = new LocalAddresses();
    private final DropReport dropReport;
    private volatile SwitchSettings settings;

    /** Opens nothing until {@link #apply} is called. */
    public Switchboard(ActorSystem<?> system, EventLoops loops, PrometheusRegistry registry, SwitchSettings initial) {
        this.system = system;
        this.clockNs = System::nanoTime;
        this.settings = initial;
        this.ledger = new Ledger(registry);
        this.dropReport = new DropReport(ledger);
        this.budget = new MemoryBudget(initial.node().memoryBytes());
        this.subscribers = new Subscribers(system, ledger, budget, clockNs);
        this.sockets = new Sockets(new LinkResources(loops, new ReadBudget(budget::readLimitBytes), clockNs));
        this.gateways = new Gateways(system, ledger, subscribers, localAddresses, clockNs);
        SwitchMetrics.register(registry, this::settings, subscribers, budget);
    }

    /** Waits until the cluster can start subscribers for this node. False if the time ran out. */
    public boolean awaitSharding(Duration patience) {
        return Deadline.after(patience)
                .await(() -> subscribers.isRegistered().toCompletableFuture().join());
    }

    /** Puts settings in force, or refuses them whole and changes nothing. */
    public synchronized void apply(SwitchSettings wanted) throws InvalidConfiguration {
        sockets.openAll(wanted.gateways().values());
        settings = wanted;
        budget.resize(wanted.node().memoryBytes());
        localAddresses.refresh();

        // Every exit first: from the moment one gateway has the new routes, it may use any of them.
        Map<Integer, List<Line>> linesByGateway = new HashMap<>();
        wanted.gateways().forEach((port, gateway) -> {
            List<Line> lines = sockets.assignTo(gateway);
            subscribers.deliverThrough(port, lines.get(0).outbox());
            linesByGateway.put(port, lines);
        });
        gateways.configure(wanted);
        linesByGateway.forEach((port, lines) -> lines.forEach(line -> line.connect(gateways.actor(port), system)));
        retireAllBut(wanted.gateways());
    }

    /** Stops listening, delivers what it can within the drain time, and counts the rest as dropped. */
    public synchronized void drain() {
        retireAllBut(Map.of());
    }

    private void retireAllBut(Map<Integer, GatewaySettings> kept) {
        List<Line> lines = sockets.removeUnwanted(kept.values());
        List<Integer> ports = gateways.ports().stream()
                .filter(port -> !kept.containsKey(port))
                .toList();
        BooleanSupplier emptied =
                () -> ports.stream().allMatch(port -> ledger.account(port).queued() == 0);
        Duration drainTime = settings.node().drainTime();
        Deadline deadline = Deadline.after(drainTime);

        // Half of the time, so that a telegram which is slow to arrive can still be delivered.
        Duration listenTime = drainTime.dividedBy(2);
        lines.forEach(line -> line.link().stopListening(listenTime));
        Deadline heard = Deadline.after(listenTime.plus(CLOSE_TIME));
        lines.forEach(line -> heard.await(line.arrivalsEnded()));
        deadline.await(emptied);
        lines.forEach(line -> line.outbox().finish());
        lines.forEach(line -> deadline.await(line.departuresEnded()));

        Deadline closing = Deadline.after(CLOSE_TIME);
        ports.forEach(subscribers::dropWaiting);
        for (Line line : lines) {
            line.outbox().dropAll(DropReason.SHUTDOWN);
            closing.await(line.link().close());
        }
        closing.await(emptied);
        ports.forEach(gateways::remove);
    }

    /** Everything that goes by the clock. For one caller to do about once a second; it may block briefly. */
    public void tick() {
        long nowNs = clockNs.getAsLong();
        sockets.lines().forEach(line -> line.outbox().dropExpired(nowNs));
        subscribers.tick(nowNs, settings.node().idleTime());
        dropReport.due(nowNs).forEach(line -> LOG.warn("{}", line));
        if (settings.listeners().stream()
                .anyMatch(listener -> listener.endpoint().host().isWildcard())) {
            localAddresses.refresh();
        }
    }

    /** False if a stream has failed, which only a restart mends. */
    public boolean isHealthy() {
        return sockets.lines().noneMatch(Line::isBroken);
    }

    public SwitchSettings settings() {
        return settings;
    }

    public Ledger.Totals totals() {
        return ledger.totals();
    }
}
