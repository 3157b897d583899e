package dataswitch.actors.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file that names a run of the node until that run first writes to the journal. If the run ends before then, the
 * database has no trace of it, and only this file tells a later run of the gap. A node also runs without the file,
 * for example in a read-only folder.
 */
record RunMarker(Path file) {
    private static final Pattern CONTENT = Pattern.compile("run (\\p{XDigit}{1,16}) started at (\\d{1,18})\n");

    record Run(long id, long startMs) {}

    /** An earlier run's file stays, since its gap reaches to the next run that can write. */
    void createIfAbsent(Run run) {
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            Files.writeString(
                    file, "run %x started at %s\n".formatted(run.id, run.startMs), StandardOpenOption.CREATE_NEW);
        } catch (IOException presentOrReadOnly) {
            // Neither is a reason to stop the node.
        }
    }

    Optional<Run> read() {
        try {
            Matcher content = CONTENT.matcher(Files.readString(file));
            return content.matches()
                    ? Optional.of(
                            new Run(Long.parseUnsignedLong(content.group(1), 16), Long.parseLong(content.group(2))))
                    : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    void delete() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException readOnly) {
            // The next run then names a gap that has lost nothing.
        }
    }
}
