package dataswitch.config.hocon;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.protocol.Bytes;
import java.nio.file.Path;

/** Gives the content of the directory and the geofence files that a configuration names. */
@FunctionalInterface
public interface NamedFiles {
    NamedFiles ON_DISK = TextFile::bytes;

    Bytes bytes(Path file) throws InvalidConfiguration;
}
