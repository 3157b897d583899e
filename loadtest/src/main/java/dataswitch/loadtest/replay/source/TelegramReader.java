package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the telegrams of a playlist in time order. Only files that overlap in time are open together. */
public final class TelegramReader implements Closeable {
    private static final int MAX_OPEN_FILES = 500;

    /** Decides which captured traffic to reassemble. The filter itself counts what it rejects. */
    @FunctionalInterface
    public interface Filter {
        boolean wants(Service service, Endpoint receiver);
    }

    private record Open(FileCursor cursor, FileItem head, int rank) {}

    private final List<Playlist.PlayableFile> playables;
    private final Consumer<ReadError> errors;
    private final Dissector dissector;
    private final Queue<Open> open = new PriorityQueue<>(
            Comparator.comparingLong((Open it) -> it.head.epochNs()).thenComparingInt(Open::rank));
    private int opened;
    private BooleanSupplier isEnough = () -> false;

    public TelegramReader(Playlist playlist, Filter filter, SkipCounter skips, Consumer<ReadError> errors) {
        this.playables = playlist.playables();
        this.errors = errors;
        this.dissector = new Dissector(filter, skips);
    }

    /**
     * Ends reading when the condition is true. It is checked before each packet and entry, because a capture may hold
     * no telegram for a long time.
     */
    public void endWhen(BooleanSupplier condition) {
        isEnough = condition;
    }

    /** Returns the next telegram, or null at the end. */
    public @Nullable CapturedTelegram next() throws IOException {
        for (FileItem item = nextItem(); item != null; item = nextItem()) {
            CapturedTelegram captured = item instanceof FileItem.Entry entry
                    ? new CapturedTelegram(entry.recorded(), null)
                    : dissector.take((FileItem.Frame) item);
            if (captured != null) return captured;
        }
        if (open.isEmpty()) dissector.end();
        return null;
    }

    private @Nullable FileItem nextItem() throws IOException {
        if (isEnough.getAsBoolean()) return null;
        while (opened < playables.size()
                && (open.isEmpty()
                        || playables.get(opened).firstNs()
                                <= open.element().head.epochNs())) {
            open(playables.get(opened), opened++);
        }
        Open first = open.peek();
        if (first == null) return null;
        first.cursor.advance();
        keep(open.remove().cursor, first.rank);
        return first.head;
    }

    private void open(Playlist.PlayableFile playable, int rank) throws IOException {
        if (open.size() == MAX_OPEN_FILES) {
            throw new IOException("More than " + MAX_OPEN_FILES + " files overlap in time. Play fewer at once.");
        }
        try {
            keep(FileCursor.open(playable.file(), playable.size(), errors), rank);
        } catch (NoSuchFileException rotatedAway) {
            errors.accept(Playlist.skipped(playable.file(), rotatedAway));
        }
    }

    private void keep(FileCursor cursor, int rank) throws IOException {
        FileItem head = cursor.head();
        if (head == null) cursor.close();
        else open.add(new Open(cursor, head, rank));
    }

    @Override
    public void close() throws IOException {
        while (!open.isEmpty()) open.remove().cursor.close();
    }
}
