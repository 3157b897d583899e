package dataswitch.streams.connection;

import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Splits the bytes from an AT device into lines. A read may end anywhere in a line. */
public final class AtLines {
    /** Room for the longest message in hex. A longer line is truncated and marked, so that no parser accepts it. */
    private static final int MAX_LINE_CHARS = 1024;

    private static final String TRUNCATION_MARK = "...";

    private final StringBuilder line = new StringBuilder();
    private final Queue<String> complete = new ArrayDeque<>();

    private boolean prompted;

    public void add(Bytes bytes) {
        for (int i = 0; i < bytes.size(); i++) {
            char c = (char) bytes.at(i);
            prompted |= c == '>' && line.isEmpty();
            if (c == '\r' || c == '\n') {
                endLine();
            } else if (line.length() == MAX_LINE_CHARS) {
                line.append(TRUNCATION_MARK);
            }
            // The prompt "> " has no line end, so it would otherwise start the next line.
            else if (line.length() < MAX_LINE_CHARS && !(line.isEmpty() && (c == '>' || c == ' '))) {
                line.append(c);
            }
        }
    }

    /** Returns true if the prompt for a PDU has come since the last call. */
    public boolean takePrompt() {
        boolean came = prompted;
        prompted = false;
        return came;
    }

    private void endLine() {
        if (!line.isEmpty()) complete.add(line.toString().stripTrailing());
        line.setLength(0);
    }

    /** Returns the next complete line, or null. Blank lines are left out. */
    public @Nullable String poll() {
        return complete.poll();
    }

    /** Like {@link #poll()}, but reads up to {@code maxChunks} waiting chunks until a line is complete. */
    public @Nullable String poll(TimedConnection connection, int maxChunks) throws IOException {
        for (int i = 0; complete.isEmpty() && i < maxChunks; i++) {
            Bytes chunk = connection.poll();
            if (chunk.isEmpty()) break;
            add(chunk);
        }
        return poll();
    }
}
