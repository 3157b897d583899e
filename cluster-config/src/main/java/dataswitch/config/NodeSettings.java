package dataswitch.config;

import java.nio.file.Path;
import java.time.Duration;

/**
 * Settings of the process rather than of its traffic.
 *
 * @param memoryBytes the budget for waiting telegrams, subscriber actors and telegrams still being read
 * @param idleTime how long an empty subscriber stays in memory
 * @param maxSenders how many senders each table of reply ports or rate limits remembers
 */
public record NodeSettings(
        Listener admin,
        Path dataDir,
        long memoryBytes,
        int ioThreads,
        Duration drainTime,
        Duration idleTime,
        int maxSenders,
        Origin origin) {}
