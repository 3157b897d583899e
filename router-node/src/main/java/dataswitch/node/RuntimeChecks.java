package dataswitch.node;

import dataswitch.config.NodeSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.location.MlpListener;
import dataswitch.config.value.Listener;
import dataswitch.node.backup.RestoreMarker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks settings against the running process. The reader of the file cannot make these checks. */
final class RuntimeChecks {
    private static final String CURE = "Change it back, or restart the node.";

    private RuntimeChecks() {}

    static void rejectWhatNeedsRestart(NodeSettings running, NodeSettings wanted) throws InvalidConfiguration {
        List<ConfigError> errors = new ArrayList<>();
        Listener admin = wanted.admin().listener();
        if (!running.admin().listener().endpoint().equals(admin.endpoint())) {
            errors.add(new ConfigError(admin.origin(), "a reload cannot change admin.listen", CURE));
        }
        if (!running.admin().tls().equals(wanted.admin().tls())) {
            errors.add(new ConfigError(admin.origin(), "a reload cannot change admin.tls", CURE));
        }
        if (!running.mlp().map(MlpListener::address).equals(wanted.mlp().map(MlpListener::address))
                || !running.mlp().flatMap(MlpListener::tls).equals(wanted.mlp().flatMap(MlpListener::tls))) {
            errors.add(new ConfigError(wanted.origin(), "a reload cannot change the mlp block", CURE));
        }
        if (!running.cluster().equals(wanted.cluster())) {
            errors.add(new ConfigError(wanted.origin(), "a reload cannot change the cluster block", CURE));
        }
        if (!running.store().isSamePlaceAs(wanted.store())) {
            errors.add(new ConfigError(wanted.origin(), "a reload cannot move the store or data-dir", CURE));
        }
        if (running.sharesConfig() != wanted.sharesConfig()) {
            errors.add(new ConfigError(wanted.origin(), "a reload cannot change config.shared", CURE));
        }
        if (running.ioThreads() != wanted.ioThreads()) {
            errors.add(new ConfigError(wanted.origin(), "a reload cannot change node.io-threads", CURE));
        }
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
    }

    /** The {@code check} command does not use this, because its heap may differ from the node's heap. */
    static List<String> memoryWarnings(SwitchSettings settings, long heapBytes) {
        List<String> warnings = new ArrayList<>();
        long memory = settings.node().memoryBytes();
        if (memory > heapBytes / 4 * 3) {
            warnings.add("node.memory is over three quarters of the heap, so it protects nothing. Lower it,"
                    + " or raise -Xmx in JAVA_OPTS.");
        }
        settings.gateways().values().stream()
                .filter(gateway -> gateway.maxSize() > memory / 16)
                .findFirst()
                .ifPresent(gateway -> warnings.add("the longest telegrams of gateway " + gateway.id()
                        + " will be dropped as queue-full. Raise node.memory to 16 times its max-size."));
        return warnings;
    }

    static void rejectUnfinishedRestore(Path file, NodeSettings node) throws InvalidConfiguration {
        RestoreMarker marker = RestoreMarker.of(node.store());
        if (marker.exists()) {
            throw new InvalidConfiguration(List.of(new ConfigError(
                    new SourceLocation(file.toString(), 0),
                    "a restore was interrupted, as " + marker.file() + " shows",
                    "Run 'dataswitch restore' again.")));
        }
    }
}
