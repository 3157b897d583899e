package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.gateway.AlarmDetector;
import dataswitch.actors.gateway.GatewayActor;
import dataswitch.actors.gateway.InboundPipeline;
import dataswitch.actors.gateway.LocationReportProcessor;
import dataswitch.actors.gateway.PluginExecutor;
import dataswitch.actors.gateway.RadioIpMeters;
import dataswitch.actors.gateway.RateLimiter;
import dataswitch.actors.gateway.SenderPorts;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.recording.Recorder;
import dataswitch.actors.routing.Router;
import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.rules.LocalAddresses;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.net.EventLoopExecutor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.jspecify.annotations.Nullable;

/** The gateway actors of a node, and the state that they keep across reloads. */
final class GatewayActors {
    private final ActorSystem<?> system;
    private final InboundPipeline.Shared shared;
    private final Failures failures;
    private final DeliveryDispatcher dispatcher;
    private final LocationService locations;
    private final RadioIpMeters meters;
    private final Map<Integer, PluginExecutor> pluginExecutors = new HashMap<>();
    private final Map<Integer, HandlerSettings> runningHandlers = new HashMap<>();
    private final LocalAddresses localAddresses;
    private final LongSupplier clockNs;
    private final AtomicInteger maxSenders = new AtomicInteger();
    private final SenderPorts senderPorts;
    private final Map<Integer, List<ActorRef<GatewayActor.Command>>> actors = new ConcurrentHashMap<>();
    private final int threads;
    private Map<String, RateLimiter> limitersByApplication = Map.of();
    private long spawned;
    private volatile Consumer<Alarm> alarms = alarm -> {};
    private volatile @Nullable Router currentRouter;

    GatewayActors(
            ActorSystem<?> system,
            DeliveryDispatcher.Parts parts,
            DeliveryDispatcher dispatcher,
            LocalAddresses localAddresses,
            LocationService locations,
            RadioIpMeters meters) {
        TelegramTracking tracking = parts.tracking();
        this.meters = meters;
        this.threads = parts.settings().get().node().ioThreads();
        this.system = system;
        this.locations = locations;
        this.failures = parts.failures();
        this.dispatcher = dispatcher;
        this.localAddresses = localAddresses;
        this.clockNs = parts.clockNs();
        this.senderPorts = dispatcher.senderPorts();
        this.shared = new InboundPipeline.Shared(
                tracking.ids(),
                tracking.events(),
                tracking.ledger(),
                dispatcher.copies(),
                senderPorts,
                failures.listenerFor(Component.GATEWAY));
    }

    /**
     * Starts or updates the actors of each gateway, one for each of its partitions. The actors of a removed gateway
     * keep their old rules while they drain.
     */
    void configure(SwitchSettings settings, Recorder recorder, IntUnaryOperator partitionsOf) {
        maxSenders.set(settings.node().maxSenders());
        Router router = new Router(settings, localAddresses, senderPorts, dispatcher::peerListeners);
        currentRouter = router;
        Map<String, RateLimiter> limiters = new HashMap<>();
        settings.gateways().forEach((gatewayId, gateway) -> {
            ApplicationSettings application = gateway.application();
            RateLimiter limiter = limiters.computeIfAbsent(application.name(), name -> limiterFor(application));
            InboundPipeline.Extras extras = new InboundPipeline.Extras(
                    reportProcessorFor(gateway, router),
                    AlarmDetector.isNeededBy(gateway) ? new AlarmDetector(gateway, router, locations, alarms) : null,
                    meters.of(gateway),
                    recorder.tap(gatewayId),
                    estimate -> locations.report(PositionRecord.estimated(gateway, estimate, locations.nowMs())));
            Supplier<InboundPipeline> pipeline = () -> new InboundPipeline(gateway, router, limiter, shared, extras);
            List<ActorRef<GatewayActor.Command>> partitions =
                    new ArrayList<>(actors.getOrDefault(gatewayId, List.of()));
            partitions.forEach(actor -> actor.tell(new GatewayActor.Reconfigure(pipeline.get())));
            while (partitions.size() < partitionsOf.applyAsInt(gatewayId)) {
                partitions.add(spawn(gatewayId, pipeline.get()));
            }
            actors.put(gatewayId, List.copyOf(partitions));
        });
        limitersByApplication = limiters;
    }

    void listenForAlarms(Consumer<Alarm> listener) {
        alarms = listener;
    }

    /** Returns null before the first settings are applied. */
    @Nullable
    Router router() {
        return currentRouter;
    }

    private @Nullable LocationReportProcessor reportProcessorFor(GatewaySettings gateway, Router router) {
        HandlerSettings handler = runningHandlers.compute(
                gateway.id(),
                (id, running) -> gateway.handler()
                        .map(next -> running == null ? next : next.after(running))
                        .orElse(null));
        if (handler == null) return null;
        PluginExecutor executor = handler.timeLimit().isPresent()
                ? pluginExecutors.computeIfAbsent(gateway.id(), id -> new PluginExecutor(id, shared.failures()))
                : null;
        return new LocationReportProcessor(gateway, handler, router, locations, executor);
    }

    private RateLimiter limiterFor(ApplicationSettings application) {
        RateLimiter running = limitersByApplication.get(application.name());
        return running != null && running.enforces(application)
                ? running
                : new RateLimiter(application, maxSenders::get, threads, clockNs.getAsLong());
    }

    /** The name has a serial number, because the actor of a removed gateway with the same id may still be stopping. */
    private ActorRef<GatewayActor.Command> spawn(int gatewayId, InboundPipeline pipeline) {
        return system.systemActorOf(
                GatewayActor.create(pipeline, dispatcher::whenRoom, failures),
                "gateway-" + gatewayId + "-" + ++spawned,
                DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER));
    }

    ActorRef<GatewayActor.Command> actor(int gatewayId, int partition) {
        return requireNonNull(actors.get(gatewayId)).get(partition);
    }

    /** For an arrival that no channel brings. The result is its id, or empty if the telegram was not taken. */
    CompletionStage<Optional<TelegramId>> inject(int gatewayId, Arrival.Received arrival) {
        List<ActorRef<GatewayActor.Command>> partitions = actors.get(gatewayId);
        if (partitions == null) return CompletableFuture.completedStage(Optional.empty());
        TelegramId id = shared.ids().next(arrival.arrivedNs());
        partitions.get(0).tell(new GatewayActor.Inject(id, arrival));
        return requireNonNull(arrival.accepted()).thenApply(taken -> taken ? Optional.of(id) : Optional.empty());
    }

    Set<Integer> gatewayIds() {
        return actors.keySet();
    }

    /** Drops what still waits for the handler of a gateway that is going away. */
    void stopHandler(int gatewayId) {
        PluginExecutor thread = pluginExecutors.remove(gatewayId);
        if (thread != null) thread.close();
    }

    void remove(int gatewayId) {
        requireNonNull(actors.remove(gatewayId)).forEach(actor -> actor.tell(GatewayActor.Stop.NOW));
        senderPorts.forget(gatewayId);
        runningHandlers.remove(gatewayId);
    }
}
