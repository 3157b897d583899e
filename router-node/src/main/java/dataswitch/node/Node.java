package dataswitch.node;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.SwitchRuntime;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.PeriodicTask;
import dataswitch.actors.health.Supervision;
import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.quorum.ArbiterLease;
import dataswitch.config.AdminSettings;
import dataswitch.config.ClusterSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.location.MlpListener;
import dataswitch.config.pekko.PekkoSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.value.Listener;
import dataswitch.config.value.ServerTls;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.clientapi.ClientApi;
import dataswitch.node.emergency.Emergencies;
import dataswitch.node.http.AdminServer;
import dataswitch.node.http.Api;
import dataswitch.node.http.MlpRoutes;
import dataswitch.node.http.Servers;
import dataswitch.node.shared.ConfigService;
import dataswitch.node.shared.SharedStart;
import dataswitch.node.shared.VersionKeeper;
import dataswitch.streams.app.webhook.Webhooks;
import dataswitch.streams.net.EventLoops;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.http.javadsl.server.Route;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node of the switch, from its configuration file to its last telegram. Several can run in one process. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration JOIN_TIME = Duration.ofSeconds(1);
    private static final Duration LEASE_TIME = Duration.ofSeconds(10);
    private static final int JOIN_TRIES_PER_WARNING = 30;

    private final Path file;
    private final EventLoops loops;
    private final ActorSystem<Void> system;
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Failures failures = new Failures(registry, System::nanoTime);
    private final SwitchRuntime runtime;
    private final ClusterAdminService clusterAdmin;
    private final Emergencies emergencies;
    private final Api api;
    private final ClientApi clientApi;
    private final Webhooks webhooks;
    private final CertificateMetrics certificates;
    private final NodeConfigurator configurator;
    private final VersionKeeper versions;
    private final Optional<PeriodicTask> catchingUp;
    private final PeriodicTask housekeeping;
    private final CounterDataPoint reloadsApplied;
    private final CounterDataPoint reloadsRefused;
    private volatile boolean serving;
    private volatile boolean stopping;
    private boolean closed;

    private Node(Path file, SwitchSettings settings, boolean foundsByForce) {
        this.file = file;
        this.loops = EventLoops.fastest(settings.node().ioThreads());
        this.system = ActorSystem.create(
                Behaviors.empty(),
                PekkoSettings.systemName(settings.node()),
                ActorSystemSetup.create(
                        BootstrapSetup.create(PekkoSettings.of(settings.node())), loops, new ArbiterLease.Link()));
        this.runtime = new SwitchRuntime(system, loops, registry, failures, settings, foundsByForce);
        this.clusterAdmin = new ClusterAdminService(
                system, runtime.operations(), runtime.locationServer(), this::reloadForApi, InstantSource.system());
        this.emergencies =
                new Emergencies(system, clusterAdmin, runtime.locationServer().locations(), registry);
        this.clientApi = new ClientApi(runtime, clusterAdmin, emergencies, loops, registry);
        this.certificates = new CertificateMetrics(registry, clientApi, runtime);
        this.webhooks = new Webhooks(
                runtime.clientServer(), InstantSource.system(), registry, failures.listenerFor(Component.CLIENTS));
        this.configurator = new NodeConfigurator(file, runtime, clusterAdmin, clientApi, webhooks);
        this.versions =
                new VersionKeeper(system, configurator, runtime.operations().control(), failures, System::nanoTime);
        this.catchingUp = settings.node()
                .cluster()
                .filter(any -> versions.isShared())
                .map(any -> new PeriodicTask(
                        "dataswitch-config-catch-up",
                        Duration.ofSeconds(2),
                        failures.listenerFor(Component.ADMIN),
                        versions::catchUp));
        this.api = new Api(
                system, clusterAdmin, runtime.locationServer(), new ConfigService(versions, clusterAdmin), emergencies);
        Gauges.register(
                registry,
                "dataswitch_config_version",
                "The version of the shared configuration that the node runs, or 0.",
                versions::runningNumber);
        this.housekeeping = new PeriodicTask(
                "dataswitch-housekeeper", Duration.ofSeconds(1), failures.listenerFor(Component.HOUSEKEEPING), () -> {
                    runtime.tick();
                    clusterAdmin.tick();
                    emergencies.tick();
                    clientApi.tick();
                    webhooks.update();
                });
        JvmMetrics.builder().register(registry);
        Counter reloads = Counter.builder()
                .name("dataswitch_config_reloads_total")
                .help("Reloads of the configuration, applied or refused.")
                .labelNames("result")
                .register(registry);
        this.reloadsApplied = reloads.labelValues("applied");
        this.reloadsRefused = reloads.labelValues("refused");
    }

    /** Returns when the node is ready. */
    public static Node start(Path file) throws InvalidConfiguration {
        return start(file, false, () -> false);
    }

    /**
     * Waits to join the cluster, without a time limit. If {@code giveUp} becomes true first, returns a node that is not
     * ready. If {@code foundsByForce} and no cluster answers, the node founds one without a quorum.
     */
    public static Node start(Path file, boolean foundsByForce, BooleanSupplier giveUp) throws InvalidConfiguration {
        SwitchSettings settings = SettingsReader.readForStart(file);
        RuntimeChecks.rejectUnfinishedRestore(file, settings.node());
        // Before anything is started, so that every port in use is named at once.
        List<ConfigError> errors = PortProbe.refusals(settings.listeners()).stream()
                .map(PortProbe.Refused::error)
                .toList();
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        Node node = new Node(file, settings, foundsByForce);
        try {
            node.open(settings, giveUp);
            return node;
        } catch (InvalidConfiguration | RuntimeException e) {
            node.close();
            throw e;
        }
    }

    private void open(SwitchSettings settings, BooleanSupplier giveUp) throws InvalidConfiguration {
        noteClusterCertificate(settings.node());
        AdminServer admin = new AdminServer(
                registry,
                () -> serving && !stopping && runtime.hasLease() && !versions.isBehind() && isAlive(),
                this::isAlive);
        AdminSettings access = settings.node().admin();
        serve(
                Component.ADMIN,
                access.listener(),
                access.tls(),
                admin.routes(system, api, clusterAdmin, runtime.locationServer().mlp()));
        if (!access.listener().endpoint().host().isLoopback()
                && !access.tokens().isEmpty()
                && access.tls().isEmpty()) {
            LOG.warn("the API's tokens cross the network in the clear. Set admin.tls, unless a proxy adds TLS.");
        }
        for (int tries = 1; !runtime.awaitJoin(JOIN_TIME); tries++) {
            if (giveUp.getAsBoolean() || isDowned()) return;
            if (tries % JOIN_TRIES_PER_WARNING == 10) {
                LOG.warn(
                        "this node has not joined its cluster yet. It needs {}. Check that the others run, and their"
                                + " addresses and certificates.",
                        runtime.waitingFor());
            }
        }
        clusterAdmin.learnPauses();
        emergencies.learn();
        if (!versions.isShared()) {
            configurator.apply(settings);
        } else if (!new SharedStart(versions, clusterAdmin).run(() -> giveUp.getAsBoolean() || isDowned())) {
            return;
        }
        MlpListener mlp = settings.node().mlp().orElse(null);
        if (mlp != null) {
            serve(
                    Component.MLP,
                    mlp.listener(),
                    mlp.tls(),
                    new MlpRoutes(runtime.locationServer().mlp(), system).routesAtAnyPath());
        }
        runtime.awaitLease(LEASE_TIME);
        serving = true;
        LOG.info(
                "ready: {}, sockets by {}, {}admin on {}",
                runtime.settings().summary(),
                loops.isEpoll() ? "epoll" : "NIO",
                runtime.settings()
                        .clients()
                        .api()
                        .map(clients -> "clients on " + clients.url() + ", ")
                        .orElse(""),
                access.url());
    }

    private void serve(Component component, Listener listener, Optional<ServerTls> tls, Route routes)
            throws InvalidConfiguration {
        Optional<ServerTls.Loaded> key;
        try {
            key = tls.isPresent() ? Optional.of(tls.get().load()) : Optional.empty();
        } catch (IOException e) {
            throw new InvalidConfiguration(listener.bindError(e));
        }
        key.ifPresent(loaded -> certificates.add(component, loaded.expiry()));
        CompletionStage<Done> ended = Servers.bind(system, listener, key.map(ServerTls.Loaded::context), routes);
        Supervision.watch(system, ended, () -> false, failures, component);
    }

    /** Pekko reads the cluster's key store itself, and does not tell what it found. */
    private void noteClusterCertificate(NodeSettings node) throws InvalidConfiguration {
        ClusterSettings.Tls tls = node.cluster().flatMap(ClusterSettings::tls).orElse(null);
        if (tls == null) return;
        try {
            certificates.add(
                    Component.CLUSTER,
                    new ServerTls(tls.keyStore(), tls.password()).load().expiry());
        } catch (IOException e) {
            throw new InvalidConfiguration(new ConfigError(
                    node.origin(), tls.keyStore() + " cannot be read (" + e.getMessage() + ")", "Check the file."));
        }
    }

    private List<String> reloadForApi() {
        if (!serving) return List.of("the node is starting or stopping");
        return reload().map(refused -> refused.getMessage().lines().toList()).orElse(List.of());
    }

    /** As {@link #reload}, with a line in the audit log. */
    public void reloadOnSignal() {
        clusterAdmin.audit().addSignal("SIGHUP", "reload", reload().isEmpty() ? "applied" : "refused");
    }

    /** Reads the file again and applies it. A file with errors changes nothing: its errors are logged and returned. */
    public synchronized Optional<InvalidConfiguration> reload() {
        if (closed) throw new IllegalStateException("the node has stopped");
        try {
            if (versions.isShared()) versions.reload();
            else configurator.apply(SettingsReader.read(file));
            reloadsApplied.inc();
            LOG.info(
                    "reloaded: {}{}",
                    runtime.settings().summary(),
                    versions.isShared() ? ", from version " + versions.runningNumber() + " and not from the file" : "");
            return Optional.empty();
        } catch (InvalidConfiguration e) {
            reloadsRefused.inc();
            LOG.error("reload refused, and the previous configuration stays in force:\n{}", e.getMessage());
            return Optional.of(e);
        }
    }

    /** False after a fault that only a restart mends. */
    public boolean isAlive() {
        return runtime.isHealthy();
    }

    /** Whether the cluster has downed this node, or it has stopped. */
    public boolean isDowned() {
        return runtime.isDead();
    }

    /** For tests that inject faults. */
    ActorSystem<Void> system() {
        return system;
    }

    public Api api() {
        return api;
    }

    public ClientApi clientApi() {
        return clientApi;
    }

    public Ledger.Totals totals() {
        return runtime.totals();
    }

    /** Completes when the node has stopped, whether by {@link #close} or by a fatal error. */
    public CompletionStage<Done> stopped() {
        return system.getWhenTerminated();
    }

    /** Turns {@code /ready} off at once, even while a reload holds up the stop. */
    public void announceStop() {
        stopping = true;
    }

    /** Drains, and then stops. */
    @Override
    public synchronized void close() {
        if (closed) return;
        closed = true;
        boolean wasServing = serving;
        serving = false;
        configurator.close();
        catchingUp.ifPresent(PeriodicTask::close);
        if (wasServing && !isDowned()) emergencies.flush();
        runtime.drain();
        versions.close();
        clientApi.close();
        webhooks.close();
        housekeeping.close();
        if (wasServing) LOG.info("stopped: {}", totals());
        // Pekko's remoting can wait for ever for the nodes from which a downed node is cut off.
        int patienceS = isDowned() ? 2 : 20;
        system.terminate();
        stopped()
                .toCompletableFuture()
                .copy()
                .completeOnTimeout(Done.done(), patienceS, SECONDS)
                .join();
        emergencies.close();
        clusterAdmin.close();
        loops.close();
    }
}
