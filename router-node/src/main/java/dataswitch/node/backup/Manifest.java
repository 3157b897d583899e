package dataswitch.node.backup;

import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.protocol.Words;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

/**
 * The last entry of an archive, so an archive that was cut off has none.
 *
 * @param id random, and different for each backup
 * @param otherNodes the nodes that keep their own databases, which are not in this archive
 * @param warnings what the archive lacks
 */
public record Manifest(
        int format,
        String id,
        String created,
        String node,
        List<String> otherNodes,
        List<String> warnings,
        List<Entry> entries) {
    static final int FORMAT = 1;
    static final String NAME = "manifest.json";
    static final String CONFIGURATION = "configuration/";

    /** {@code rows} is 0 for a file of the configuration. */
    public record Entry(String name, long rows, long bytes, String sha256) {}

    static String entryName(BackedUpDatabase database, String table) {
        return Words.of(database) + "/" + table + ".jsonl";
    }

    /** Stored and held telegrams together. */
    public long telegrams() {
        return entries.stream()
                .filter(entry -> entry.name.matches("store/(held_)?telegram\\.jsonl"))
                .mapToLong(Entry::rows)
                .sum();
    }

    public long rows() {
        return entries.stream().mapToLong(Entry::rows).sum();
    }

    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
