package dataswitch.actors.subscriber;

import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Departure;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The inboxes of one gateway's clients. An inbox is the front of the client's queue: the copies that the client may
 * read, and has not acknowledged.
 *
 * <p>The inboxes are the content of the gateway's {@link Outbox}, and share its lock. So their copies expire, are
 * purged and move to another node like any others.
 */
public final class ClientInboxes {
    /** A reader that has gone is forgotten only when its wait ends, so their number needs a bound. */
    private static final int MAX_READERS = 256;

    private record Slot(long sequence, QueueEntry entry) {}

    private static final class Inbox {
        final Deque<Slot> slots = new ArrayDeque<>(2);
        final Set<Runnable> readers = new LinkedHashSet<>(2);
    }

    /** Copies in order, and the place after them. */
    public record Page(List<Telegram> copies, InboxPage.Cursor cursor) {}

    private final long id = ThreadLocalRandom.current().nextLong() | 1;
    private final Map<Subscriber, Inbox> inboxes = new HashMap<>();
    private final Outbox outbox = Outbox.sliding(ClientExchange.WINDOW, new Content());
    private final Executor executor;
    private long lastSequence;
    private int count;

    /** {@code executor} wakes the readers, outside the locks. */
    public ClientInboxes(Executor executor) {
        this.executor = executor;
    }

    public Outbox outbox() {
        return outbox;
    }

    /**
     * Returns at least one copy, even if it has over {@code maxBytes}. If there is none, {@code reader} is run once
     * when there may be.
     */
    public Page read(Subscriber client, InboxPage.Cursor after, int limit, int maxBytes, Runnable reader) {
        synchronized (outbox) {
            Inbox inbox = inboxes.computeIfAbsent(client, first -> new Inbox());
            long sequence = after.inbox() == id ? after.sequence() : 0;
            List<Telegram> copies = new ArrayList<>();
            long bytes = 0;
            for (Slot slot : inbox.slots) {
                if (slot.sequence <= sequence) continue;
                bytes += slot.entry.size();
                if (copies.size() == limit || (bytes > maxBytes && !copies.isEmpty()) || slot.entry.isWithheld()) break;
                copies.add(slot.entry.telegram());
                sequence = slot.sequence;
            }
            if (copies.isEmpty()) {
                if (inbox.readers.size() >= MAX_READERS) {
                    inbox.readers.remove(inbox.readers.iterator().next());
                }
                inbox.readers.add(reader);
            }
            return new Page(copies, new InboxPage.Cursor(id, sequence));
        }
    }

    public void stopWaiting(Subscriber client, Runnable reader) {
        synchronized (outbox) {
            Inbox inbox = inboxes.get(client);
            if (inbox == null) return;
            inbox.readers.remove(reader);
            if (isUnused(inbox)) inboxes.remove(client);
        }
    }

    /** Removes the copies with these keys. {@code settlement} must settle each. */
    public void settle(
            Subscriber client,
            Collection<String> keys,
            Function<Telegram, String> keyOf,
            Consumer<Departure> settlement) {
        Set<String> wanted = new HashSet<>(keys);
        synchronized (outbox) {
            Inbox inbox = inboxes.get(client);
            if (inbox == null) return;
            for (Iterator<Slot> slots = inbox.slots.iterator(); slots.hasNext() && !wanted.isEmpty(); ) {
                QueueEntry entry = slots.next().entry;
                if (!wanted.remove(keyOf.apply(entry.telegram()))) continue;
                slots.remove();
                count--;
                settlement.accept(entry);
            }
            noteOldest(inbox);
            if (isUnused(inbox)) inboxes.remove(client);
        }
    }

    private static void noteOldest(Inbox inbox) {
        Slot oldest = inbox.slots.peek();
        if (oldest != null) oldest.entry.queue().setOldestWithLink(oldest.entry);
    }

    private static boolean isUnused(Inbox inbox) {
        return inbox.slots.isEmpty() && inbox.readers.isEmpty();
    }

    private void wake(Inbox inbox) {
        if (inbox.readers.isEmpty() || inbox.slots.isEmpty()) return;
        inbox.readers.forEach(executor::execute);
        inbox.readers.clear();
    }

    /** The inboxes as the outbox sees them. No link takes from them. */
    private final class Content implements SendOrder {
        @Override
        public void add(QueueEntry entry) {
            Inbox inbox = inboxes.computeIfAbsent(entry.destination(), first -> new Inbox());
            inbox.slots.add(new Slot(++lastSequence, entry));
            count++;
            wake(inbox);
        }

        /** Only for a copy that a link gives back, after a reload has changed the gateway's service. */
        @Override
        public void addFirst(QueueEntry entry) {
            add(entry);
        }

        @Override
        public @Nullable QueueEntry take() {
            return null;
        }

        @Override
        public void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved) {
            if (count == 0) return;
            for (Inbox inbox : inboxes.values()) {
                List<QueueEntry> removed = new ArrayList<>(0);
                if (!inbox.slots.removeIf(slot -> chosen.test(slot.entry) && removed.add(slot.entry))) continue;
                count -= removed.size();
                removed.forEach(onRemoved);
                noteOldest(inbox);
            }
            inboxes.values().removeIf(ClientInboxes::isUnused);
        }

        @Override
        public boolean isEmpty() {
            return count == 0;
        }

        @Override
        public void onResumed() {
            inboxes.values().forEach(ClientInboxes.this::wake);
        }
    }
}
