package dataswitch.node.shared;

import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import java.nio.file.Path;

/** What the shared configuration needs from its node. */
public interface ConfiguredNode {
    /** The node's own file. */
    Path file();

    SwitchSettings settings();

    /** Throws if the running node could not change to these settings. */
    void check(SwitchSettings wanted) throws InvalidConfiguration;

    void setExpectsChange(boolean isExpected);

    /**
     * Routes by the settings. Returns when nothing waits here for a gateway that they remove, or after the drain time.
     */
    void switchTo(SwitchSettings wanted) throws InvalidConfiguration;

    /** Closes what the last {@link #switchTo} has removed. */
    void retireUnused();
}
