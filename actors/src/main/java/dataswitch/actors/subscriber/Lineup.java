package dataswitch.actors.subscriber;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The order in which an outbox gives its telegrams to a link. The outbox's lock guards it. */
interface Lineup {
    void add(Telegram telegram);

    /** For one that a link has given back, and that keeps its place. */
    void addFirst(Telegram telegram);

    /** Null if none may go now. */
    @Nullable
    Telegram take();

    void remove(Predicate<Telegram> chosen, Consumer<Telegram> settle);

    boolean isEmpty();

    /** First come, first served. */
    final class InOrder implements Lineup {
        private final Deque<Telegram> waiting = new ArrayDeque<>();

        @Override
        public void add(Telegram telegram) {
            waiting.addLast(telegram);
        }

        @Override
        public void addFirst(Telegram telegram) {
            waiting.addFirst(telegram);
        }

        @Override
        public @Nullable Telegram take() {
            return waiting.poll();
        }

        @Override
        public void remove(Predicate<Telegram> chosen, Consumer<Telegram> settle) {
            for (int left = waiting.size(); left > 0; left--) {
                Telegram telegram = waiting.remove();
                if (chosen.test(telegram)) settle.accept(telegram);
                else waiting.add(telegram);
            }
        }

        @Override
        public boolean isEmpty() {
            return waiting.isEmpty();
        }
    }
}
