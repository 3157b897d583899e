package dataswitch.actors.mlp;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Detects a subscription whose reports nobody accepts any more, and which only wastes air time. Thread-safe. */
final class PushFailures {
    private static final long ABANDONED_MS = TimeUnit.HOURS.toMillis(24);
    private static final int ABANDONED_PUSHES = 10;

    /** Pushes that have failed, with none delivered between them. */
    private record Streak(long firstMs, long lastMs, int count) {}

    private final Map<String, Streak> bySubscription = new ConcurrentHashMap<>();

    void onPushEnded(String id, boolean delivered, long pushedMs) {
        if (delivered) {
            bySubscription.remove(id);
        } else {
            bySubscription.merge(
                    id,
                    new Streak(pushedMs, pushedMs, 1),
                    (streak, one) -> new Streak(streak.firstMs, pushedMs, streak.count + 1));
        }
    }

    boolean isAbandoned(String id) {
        Streak streak = bySubscription.get(id);
        return streak != null && streak.lastMs - streak.firstMs > ABANDONED_MS && streak.count >= ABANDONED_PUSHES;
    }

    void keepOnly(Set<String> ids) {
        bySubscription.keySet().retainAll(ids);
    }
}
