package dataswitch.node.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who changed what: a line of JSON for each change in a file, and the same in the node's log. */
public final class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    private static final long MAX_FILE_BYTES = 16 << 20;
    private static final int MAX_FULL_FILES = 63;
    private static final int TAIL_BYTES = 512 << 10;

    /** {@code from} is the address of the request. */
    public record Entry(String time, String node, String who, String from, String action, String outcome) {}

    /** Oldest first. */
    public record Entries(List<Entry> entries) {}

    private final Supplier<Path> file;
    private final String node;
    private final InstantSource clock;

    AuditLog(Supplier<Path> file, String node, InstantSource clock) {
        this.file = file;
        this.node = node;
        this.clock = clock;
    }

    /** A full disk does not stop an operator from acting: the change is then in the node's log alone. */
    public void add(String who, String from, String action, String outcome) {
        append(logged(who, from, action, outcome));
    }

    /**
     * Audits a signal. If the log's folder does not exist, it is not created, and the entry is only in the node's log.
     */
    public void addSignal(String signal, String action, String outcome) {
        String line = logged("(" + signal + ")", "", action, outcome);
        if (Files.isDirectory(folder())) append(line);
    }

    private String logged(String who, String from, String action, String outcome) {
        String line = Json.write(new Entry(Json.time(clock.instant()), node, who, from, action, outcome));
        LOG.info("audit: {}", line);
        return line;
    }

    private synchronized void append(String line) {
        Path path = file.get();
        try {
            if (!Files.isDirectory(folder())) Files.createDirectories(folder());
            if (Files.exists(path) && Files.size(path) > MAX_FILE_BYTES) {
                // Nothing is deleted: how long the records must be kept is for the carrier to decide.
                if (countFullFiles() >= MAX_FULL_FILES) {
                    throw new IOException("its files have reached 1 GiB; move the older ones elsewhere");
                }
                Files.move(path, path.resolveSibling(path.getFileName() + "." + clock.millis()));
            }
            Files.writeString(
                    path, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
        } catch (IOException e) {
            LOG.error("the audit log {} cannot be written ({}), so this change is only here: {}", path, e, line);
        }
    }

    private long countFullFiles() throws IOException {
        Pattern name = Pattern.compile(Pattern.quote(String.valueOf(file.get().getFileName())) + "\\.\\d+");
        try (Stream<Path> files = Files.list(folder())) {
            return files.filter(path ->
                            name.matcher(String.valueOf(path.getFileName())).matches())
                    .count();
        }
    }

    private Path folder() {
        return requireNonNull(file.get().toAbsolutePath().getParent());
    }

    synchronized Entries latest(int limit) {
        if (!Files.isRegularFile(file.get())) return new Entries(List.of());
        try (InputStream in = Files.newInputStream(file.get())) {
            in.skipNBytes(Math.max(0, Files.size(file.get()) - TAIL_BYTES));
            List<Entry> entries = new String(in.readNBytes(TAIL_BYTES), UTF_8)
                    .lines()
                    .flatMap(AuditLog::parse)
                    .toList();
            return new Entries(entries.subList(Math.max(0, entries.size() - limit), entries.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Skips a line that is not an entry. The first line of the tail is usually incomplete. */
    private static Stream<Entry> parse(String line) {
        try {
            return Stream.ofNullable(Json.MAPPER.readValue(line, Entry.class)).filter(entry -> entry.time != null);
        } catch (JsonProcessingException notAnEntry) {
            return Stream.empty();
        }
    }
}
