package dataswitch.actors;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.air.CellSchedulerActor;
import dataswitch.actors.air.Downlinks;
import dataswitch.actors.air.RadioCommand;
import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.cluster.DeliveryLease;
import dataswitch.actors.cluster.ReplicatedState;
import dataswitch.actors.cluster.SingletonActor;
import dataswitch.actors.cluster.SingletonRegion;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.mlp.MlpService;
import dataswitch.actors.mlp.SubscriptionActor;
import dataswitch.actors.mlp.SubscriptionService;
import dataswitch.actors.store.Database;
import dataswitch.actors.subscriber.DownlinkPacing;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.FailureListener;
import dataswitch.streams.net.EventLoops;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Iterator;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Wires the location server, the air scheduler and MLP into a node. None of it runs until the settings need it. */
public final class LocationServer implements ReplicatedState {
    private static final Duration STORE_TIMEOUT = Duration.ofSeconds(10);

    private final DeliveryDispatcher dispatcher;

    private final Database store;
    private final LocationService locations;
    private final SubscriptionService subscriptionService;
    private final AirControl air;
    private final MlpService mlp;
    private final SingletonRegion singletons;
    private final Downlinks downlinks;
    private final Failures failures;
    private boolean running;
    private boolean loaded;

    LocationServer(
            ActorSystem<?> system,
            PrometheusRegistry registry,
            DeliveryDispatcher dispatcher,
            DeliveryLease lease,
            Failures failures) {
        InstantSource clock = InstantSource.system();
        ClusterNode clusterNode = dispatcher.clusterNode();
        this.dispatcher = dispatcher;

        this.failures = failures;
        FailureListener locationFailures = failures.listenerFor(Component.LOCATIONS);
        FailureListener mlpFailures = failures.listenerFor(Component.MLP);
        this.store = Database.ofLocations(dispatcher.settings().node().store(), locationFailures);
        this.locations = new LocationService(
                dispatcher.settings(), store, clusterNode::publish, clock, registry, locationFailures);
        this.subscriptionService =
                new SubscriptionService(locations, track -> air().estimate(track), store, registry, mlpFailures);
        this.air = new AirControl(locations, subscriptionService::positionRequests, this::send, registry);
        this.mlp =
                new MlpService(locations, air, subscriptionService, system.executionContext(), registry, mlpFailures);
        this.singletons = new SingletonRegion(system, this::createActor, lease, clock, failures);
        this.downlinks = new Downlinks(
                air,
                locations,
                clusterNode::nodesWithLinks,
                system.settings().setup().get(EventLoops.class).orElseThrow(),
                failures.listenerFor(Component.SUBSCRIBER));
        locations.listen(air::onLocationEvent);
    }

    /**
     * The first time that the settings need the store, waits for the last positions and the subscriptions to load.
     * Otherwise a node that has just started would know no radio.
     */
    synchronized void configure(SwitchSettings settings) {
        locations.configure(settings);
        air.configure(settings);
        running = true;
        if (settings.locations().isStored() && !loaded) {
            loaded = true;
            Deadline deadline = Deadline.after(STORE_TIMEOUT);
            deadline.await(locations.tick());
            deadline.await(subscriptionService.refresh());
        }
        tick();
    }

    /** Call this about once a second. It may scan all tracks, so never call it on a socket thread. */
    synchronized void tick() {
        if (!running) return;
        locations.tick();
        subscriptionService.refresh();
        if (subscriptionService.positionRequestsChanged()) air.demandChanged();
        air.tick();
        air.scheduledCells().forEach(cell -> singletons.ensureRunning(CellSchedulerActor.ID_PREFIX + cell));
        if (subscriptionService.hasClients()) singletons.ensureRunning(SubscriptionActor.ID);
    }

    private Behavior<EntityCommand> createActor(String id, SingletonActor.Environment environment) {
        if (id.equals(SubscriptionActor.ID)) {
            return SubscriptionActor.create(subscriptionService, environment, failures.listenerFor(Component.MLP));
        }
        // A node of a later release may ask for an actor that this release does not have.
        if (!id.startsWith(CellSchedulerActor.ID_PREFIX)) return Behaviors.stopped();
        String cell = id.substring(CellSchedulerActor.ID_PREFIX.length());
        return CellSchedulerActor.create(cell, air, environment, failures.listenerFor(Component.CELL_SCHEDULER));
    }

    private void send(RadioCommand command) {
        GatewaySettings gateway =
                dispatcher.settings().gateways().get(command.radio().port());
        if (gateway == null || !gateway.steersRadios()) return; // A reload has just removed the gateway.
        dispatcher
                .copies()
                .dispatchOwn(
                        command.radio(),
                        command.pdu(),
                        System.nanoTime(),
                        copies -> copies.deliverToRadio(
                                gateway, command.radio().subscriber(), command.pdu(), command.precedence()));
    }

    /** Hands the cells' actors and the subscriptions' actor off to the other nodes. */
    void leave() {
        singletons.leave();
    }

    /** Stores what is still unwritten. Call this when no more location reports can arrive. */
    synchronized void close() {
        running = false;
        subscriptionService.close();
        Deadline deadline = Deadline.after(STORE_TIMEOUT);
        locations.historyWriter().removeCommitLimits();
        deadline.await(locations.tick()); // This may wait for an earlier commit, so a second follows.
        deadline.await(locations.tick());
        deadline.await(store.close());
    }

    @Override
    public Iterator<Bytes> snapshot() {
        return locations.snapshot(air.grantIterator());
    }

    @Override
    public void onReplicated(Bytes item) {
        locations.onReplicated(item);
    }

    DownlinkPacing pacing() {
        return downlinks;
    }

    public LocationService locations() {
        return locations;
    }

    public AirControl air() {
        return air;
    }

    public MlpService mlp() {
        return mlp;
    }
}
