package dataswitch.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.UUID;

/** The Pekko configuration of a node. */
public final class PekkoSettings {
    private PekkoSettings() {}

    /** System properties come first, so that {@code JAVA_OPTS=-Dpekko...} can tune what the settings do not cover. */
    public static Config clusterOfOne() {
        return ConfigFactory.load(ConfigFactory.parseResources(PekkoSettings.class, "pekko.conf"));
    }

    /**
     * Remoting cannot be turned off, but it refuses a peer that gets the system's name wrong. A name that cannot be
     * guessed keeps other programs on the host out of a cluster of one.
     */
    public static String privateSystemName() {
        return "dataswitch-" + UUID.randomUUID();
    }
}
