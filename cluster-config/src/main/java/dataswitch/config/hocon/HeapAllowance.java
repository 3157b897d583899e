package dataswitch.config.hocon;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.nio.file.Path;

/** What reading one file may take of the heap. A reload that ran out of heap would end the node. */
public final class HeapAllowance {
    /** Asked once, since the JVM's answer varies. A file that is cut at one figure must not pass by a higher one. */
    private static final long BYTES = Runtime.getRuntime().maxMemory() / 2;

    private HeapAllowance() {}

    public static long bytes() {
        return BYTES;
    }

    /** Refuses the file if this estimate of what it takes is over the allowance. */
    public static void require(Path file, long neededBytes) throws InvalidConfiguration {
        if (neededBytes <= bytes()) return;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file.toString(), 0),
                "reading the file takes over half of the heap",
                "Raise -Xmx in JAVA_OPTS, or shorten the file."));
    }
}
