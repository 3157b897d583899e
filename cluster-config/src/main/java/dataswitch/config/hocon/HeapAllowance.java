package dataswitch.config.hocon;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.nio.file.Path;

/** The most heap that reading one file may use. A reload that ran out of heap would crash the node. */
public final class HeapAllowance {
    /**
     * Read once, because the JVM's answer varies. A file that was cut off at one limit must not pass a higher limit.
     */
    private static final long BYTES = Runtime.getRuntime().maxMemory() / 2;

    private HeapAllowance() {}

    public static long bytes() {
        return BYTES;
    }

    /** Refuses the file if the estimate {@code neededBytes} is over the allowance. */
    public static void require(Path file, long neededBytes) throws InvalidConfiguration {
        if (neededBytes <= bytes()) return;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file.toString(), 0),
                "reading the file takes over half of the heap",
                "Raise -Xmx in JAVA_OPTS, or shorten the file."));
    }
}
