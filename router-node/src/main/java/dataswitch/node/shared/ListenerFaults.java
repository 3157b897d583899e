package dataswitch.node.shared;

import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Words the faults of a node's sockets for the author of a version, who must not learn the node's values from them. */
final class ListenerFaults {
    private ListenerFaults() {}

    /** A listener's address can come from a variable of the node, so only the fault's line names it. */
    static InvalidConfiguration withoutNodeValues(
            InvalidConfiguration invalid, Path nodeFile, Version version, SwitchSettings settings) {
        String place = nodeFile.resolveSibling(version.name()).toString();
        List<ConfigError> errors = new ArrayList<>();
        for (ConfigError error : invalid.errors()) {
            String problem = error.problem();
            for (Listener listener : settings.listeners()) {
                if (listener.origin().equals(error.origin())) {
                    problem = problem.replace(listener.toString(), "this line's address");
                }
            }
            SourceLocation origin = new SourceLocation(
                    error.origin().file().replace(place, version.name()),
                    error.origin().line());
            errors.add(new ConfigError(origin, problem, error.cure()));
        }
        return new InvalidConfiguration(errors);
    }
}
