package dataswitch.actors.subscriber;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The order in which an outbox gives its telegrams to a link. The outbox's lock guards it. */
interface SendOrder {
    void add(QueueEntry entry);

    /** For an entry that a link has given back. The entry keeps its place. */
    void addFirst(QueueEntry entry);

    /** Removes and returns the next entry, or returns null if no entry may go now. */
    @Nullable
    QueueEntry take();

    void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved);

    boolean isEmpty();

    /** A pause has ended, or the node has its lease again. */
    default void onResumed() {}

    /** First come, first served. */
    final class InOrder implements SendOrder {
        private final Deque<QueueEntry> waiting = new ArrayDeque<>();

        @Override
        public void add(QueueEntry entry) {
            waiting.addLast(entry);
        }

        @Override
        public void addFirst(QueueEntry entry) {
            waiting.addFirst(entry);
        }

        @Override
        public @Nullable QueueEntry take() {
            return waiting.poll();
        }

        @Override
        public void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved) {
            for (int left = waiting.size(); left > 0; left--) {
                QueueEntry entry = waiting.remove();
                if (chosen.test(entry)) onRemoved.accept(entry);
                else waiting.add(entry);
            }
        }

        @Override
        public boolean isEmpty() {
            return waiting.isEmpty();
        }
    }
}
