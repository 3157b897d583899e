package dataswitch.node.shared;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.shared.SettingsTree;
import dataswitch.config.shared.SharedConfig;
import dataswitch.node.admin.ClusterAdminService;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings a node that has joined its cluster to the newest version. If there is none yet, the node's own file becomes
 * version 1.
 */
public record SharedStart(VersionKeeper keeper, ClusterAdminService cluster) {
    private static final Logger LOG = LoggerFactory.getLogger(SharedStart.class);
    private static final int TRIES_PER_WARNING = 60;
    private static final long PAUSE_NS = MILLISECONDS.toNanos(300);

    /** Waits without a time limit. Returns false if {@code giveUp} has become true first. */
    public boolean run(BooleanSupplier giveUp) throws InvalidConfiguration {
        keeper.node().setExpectsChange(true);
        for (int tries = 1; !giveUp.getAsBoolean(); tries++) {
            Optional<String> obstacle = tryOnce();
            if (obstacle.isEmpty()) return true;
            if (tries % TRIES_PER_WARNING == 10) {
                LOG.warn("this node waits for the shared configuration: {}", obstacle.get());
            }
            LockSupport.parkNanos(PAUSE_NS + ThreadLocalRandom.current().nextLong(PAUSE_NS));
        }
        return false;
    }

    private Optional<String> tryOnce() throws InvalidConfiguration {
        try {
            Optional<String> obstacle = keeper.learnLatest();
            if (obstacle.isPresent()) {
                cluster.requireUpgraded("config.shared", keeper.node().file());
                return obstacle;
            }
            if (keeper.latest().isEmpty()) {
                obstacle = makeFirstVersion().or(keeper::learnLatest);
                if (obstacle.isPresent() || keeper.latest().isEmpty()) {
                    return obstacle.or(() -> Optional.of("another node makes version 1"));
                }
            }
            keeper.runLatest();
            return Optional.empty();
        } catch (IOException | ChangeRefused e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private Optional<String> makeFirstVersion() throws InvalidConfiguration, IOException, ChangeRefused {
        SharedConfig own = SharedConfig.ofOwnFile(keeper.node().file());
        boolean isEmpty =
                SettingsTree.of("version 1", own.text()).applications().isEmpty();
        if (isEmpty && keeper.node().settings().node().cluster().isPresent()) {
            return Optional.of("there is none yet, and this node's file has no applications");
        }
        SettingsReader.read(keeper.node().file()); // Its faults have the file's own lines.
        Version version = new Version(
                1,
                new SecureRandom().nextLong(),
                cluster.clock().millis(),
                "(start)",
                "the file of node " + keeper.node().settings().node().name());
        VersionKeeper.Loaded first = new VersionKeeper.Loaded(version, own.toBytes());
        // A version 1 that cannot run could not be replaced, since that takes a running node.
        keeper.node().check(keeper.settingsOf(first));
        new ChangeCoordinator(keeper).make(first, 0, keeper.peers().members(), ConfigRequest.Mode.FIRST);
        return Optional.empty();
    }
}
