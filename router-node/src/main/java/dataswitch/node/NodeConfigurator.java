package dataswitch.node;

import static java.util.stream.Collectors.toSet;

import dataswitch.actors.SwitchRuntime;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.clientapi.ClientApi;
import dataswitch.node.shared.ConfiguredNode;
import dataswitch.streams.app.webhook.Webhooks;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts settings in force on one node, whether they come from its file or from the shared configuration. One thread at
 * a time may change them.
 */
final class NodeConfigurator implements ConfiguredNode {
    private static final Logger LOG = LoggerFactory.getLogger(NodeConfigurator.class);

    private final Path file;
    private final SwitchRuntime runtime;
    private final ClusterAdminService cluster;
    private final ClientApi clientApi;
    private final Webhooks webhooks;

    private boolean closed;

    NodeConfigurator(
            Path file, SwitchRuntime runtime, ClusterAdminService cluster, ClientApi clientApi, Webhooks webhooks) {
        this.file = file;
        this.runtime = runtime;
        this.cluster = cluster;
        this.clientApi = clientApi;
        this.webhooks = webhooks;
    }

    @Override
    public Path file() {
        return file;
    }

    @Override
    public SwitchSettings settings() {
        return runtime.settings();
    }

    /** For the settings of the node's own file. */
    synchronized void apply(SwitchSettings wanted) throws InvalidConfiguration {
        RuntimeChecks.rejectWhatNeedsRestart(settings().node(), wanted.node());
        open(wanted);
        retireUnused();
    }

    @Override
    public void check(SwitchSettings wanted) throws InvalidConfiguration {
        RuntimeChecks.rejectWhatNeedsRestart(settings().node(), wanted.node());
        runtime.check(wanted);
        Set<String> open =
                settings().listeners().stream().map(Listener::toString).collect(toSet());
        List<ConfigError> errors = PortProbe.refusals(wanted.listeners().stream()
                        .filter(listener -> !open.contains(listener.toString()))
                        .toList())
                .stream()
                .map(PortProbe.Refused::error)
                .toList();
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
    }

    @Override
    public void setExpectsChange(boolean isExpected) {
        runtime.setExpectsChange(isExpected);
    }

    @Override
    public synchronized void switchTo(SwitchSettings wanted) throws InvalidConfiguration {
        open(wanted);
        runtime.awaitRemovedEmpty();
    }

    private void open(SwitchSettings wanted) throws InvalidConfiguration {
        if (closed) {
            throw new InvalidConfiguration(
                    new ConfigError(new SourceLocation(file.toString(), 0), "the node is stopping", "Start it again."));
        }
        if (wanted.clients().api().isPresent() && !clientApi.isOpen()) {
            cluster.requireUpgraded("a gateway with service = app", file);
        }
        ClientApi.Change clients = clientApi.prepare(wanted.clients().api());
        try {
            runtime.switchTo(wanted);
        } catch (InvalidConfiguration | RuntimeException e) {
            clients.abandon();
            throw e;
        }
        clients.commit();
        cluster.reloaded();
        wanted.warnings().forEach(line -> LOG.warn("{}", line));
        RuntimeChecks.memoryWarnings(wanted, Runtime.getRuntime().maxMemory()).forEach(line -> LOG.warn("{}", line));
    }

    @Override
    public synchronized void retireUnused() {
        if (closed) return;
        runtime.retireUnused();

        webhooks.update();
    }

    /** Waits for a change that is under way, and refuses all later changes. */
    synchronized void close() {
        closed = true;
    }
}
