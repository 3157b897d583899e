package dataswitch.config;

import java.nio.file.Path;
import java.util.Set;

/**
 * Which gateways are recorded, and to what files.
 *
 * @param gatewayIds the gateways that have {@code record = on}
 * @param name the prefix of this node's file names. The node writes and deletes no other files.
 */
public record RecordingSettings(Set<Integer> gatewayIds, Path folder, String name, long fileBytes, int maxFiles) {}
