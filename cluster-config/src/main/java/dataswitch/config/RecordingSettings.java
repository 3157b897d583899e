package dataswitch.config;

import java.nio.file.Path;
import java.util.Set;

/**
 * Which gateways are recorded, and to what files.
 *
 * @param gatewayIds the identifiers of those with {@code record = on}
 * @param name what this node's files start with. It writes and deletes no others.
 */
public record RecordingSettings(Set<Integer> gatewayIds, Path folder, String name, long fileBytes, int maxFiles) {}
