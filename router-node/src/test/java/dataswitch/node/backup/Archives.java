package dataswitch.node.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Reads archives, and makes changed ones. */
final class Archives {
    private Archives() {}

    static Map<String, String> entriesOf(Path archive) throws IOException {
        Map<String, String> entries = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
        }
        return entries;
    }

    /** A sound archive with these entries. */
    static Path of(Path file, int format, Map<String, String> entries) throws IOException, SQLException {
        try (OutputStream out = Files.newOutputStream(file);
                ArchiveWriter writer = new ArchiveWriter(out)) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                writer.add(entry.getKey(), content -> {
                    content.write(entry.getValue().getBytes(UTF_8));
                    return Math.max(0, entry.getValue().lines().count() - 1);
                });
            }
            writer.finish(
                    new Manifest(format, "id", "2026-01-01T00:00:00Z", "a", List.of(), List.of(), writer.entries()));
        }
        return file;
    }

    /** A zip file with exactly these entries. */
    static Path plainZip(Path file, Map<String, String> entries) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(UTF_8));
            }
        }
        return file;
    }

    /**
     * Stored telegrams as release 0.1.0 has them, without ids. Each body is its number, from 1, and the first telegram
     * has expired.
     */
    static String telegrams(int count, int from, int to) {
        long nowMs = System.currentTimeMillis();
        return "[\"id\",\"gateway\",\"subscriber\",\"source_gateway\",\"source\",\"size\","
                + "\"arrived_ms\",\"expires_ms\",\"header\",\"body\"]\n"
                + IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "[%s,%s,\"ip:127.0.0.3\",%s,\"ip:127.0.0.2\",260,%s,%s,\"\",\"%s\"]\n"
                                .formatted(
                                        i,
                                        to,
                                        from,
                                        nowMs - 2000,
                                        i == 1 ? nowMs - 1000 : nowMs + 3_600_000,
                                        Base64.getEncoder()
                                                .encodeToString(
                                                        String.valueOf(i).getBytes(UTF_8))))
                        .collect(joining());
    }
}
