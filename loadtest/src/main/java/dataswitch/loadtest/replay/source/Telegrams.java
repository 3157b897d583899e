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

/** The telegrams of a playlist in time order. Only files that overlap in time are open together. */
public final class Telegrams implements Closeable {
    private static final int MAX_OPEN_FILES = 500;

    /** Which captured traffic is worth putting together. It counts what it refuses. */
    @FunctionalInterface
    public interface Filter {
        boolean wants(Service service, Endpoint receiver);
    }

    private record Open(Cursor cursor, Item head, int rank) {}

    private final List<Playlist.Track> tracks;
    private final Consumer<ReadError> errors;
    private final Dissector dissector;
    private final Queue<Open> open = new PriorityQueue<>(
            Comparator.comparingLong((Open it) -> it.head.epochNs()).thenComparingInt(Open::rank));
    private int opened;
    private BooleanSupplier isEnough = () -> false;

    public Telegrams(Playlist playlist, Filter filter, Skips skips, Consumer<ReadError> errors) {
        this.tracks = playlist.tracks();
        this.errors = errors;
        this.dissector = new Dissector(filter, skips);
    }

    /** Ends early. It is asked before each packet and entry, since a capture may go on for long without a telegram. */
    public void endWhen(BooleanSupplier condition) {
        isEnough = condition;
    }

    /** Null at the end. */
    public @Nullable CapturedTelegram next() throws IOException {
        for (Item item = nextItem(); item != null; item = nextItem()) {
            CapturedTelegram captured = item instanceof Item.Entry entry
                    ? new CapturedTelegram(entry.recorded(), null)
                    : dissector.take((Item.Frame) item);
            if (captured != null) return captured;
        }
        if (open.isEmpty()) dissector.end();
        return null;
    }

    private @Nullable Item nextItem() throws IOException {
        if (isEnough.getAsBoolean()) return null;
        while (opened < tracks.size()
                && (open.isEmpty()
                        || tracks.get(opened).firstNs() <= open.element().head.epochNs())) {
            open(tracks.get(opened), opened++);
        }
        Open first = open.peek();
        if (first == null) return null;
        first.cursor.advance();
        keep(open.remove().cursor, first.rank);
        return first.head;
    }

    private void open(Playlist.Track track, int rank) throws IOException {
        if (open.size() == MAX_OPEN_FILES) {
            throw new IOException("More than " + MAX_OPEN_FILES + " files overlap in time. Play fewer at once.");
        }
        try {
            keep(Cursor.open(track.file(), track.size(), errors), rank);
        } catch (NoSuchFileException rotatedAway) {
            errors.accept(Playlist.passedOver(track.file(), rotatedAway));
        }
    }

    private void keep(Cursor cursor, int rank) throws IOException {
        Item head = cursor.head();
        if (head == null) cursor.close();
        else open.add(new Open(cursor, head, rank));
    }

    @Override
    public void close() throws IOException {
        while (!open.isEmpty()) open.remove().cursor.close();
    }
}
