package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Decides which backlog is tried next. The gateways take turns. New telegrams, and those that follow a delivery, go at
 * once. The retries of a gateway are limited by a token bucket, and so are the first tries of backlogs that were found
 * in the store. So a large fleet that is switched off takes little CPU time, and delays no other gateway.
 */
final class TrySchedule {
    private static final double TOKENS_PER_SECOND = 1000;
    private static final double MAX_TOKENS = 1000;
    private static final int FIRST_TRY_TOKENS = 1;
    private static final int RETRY_TOKENS = 4;

    /** How long an empty bucket is left to fill, so that tries are made in batches. */
    private static final long REFILL_NS = MILLISECONDS.toNanos(50);

    private record LimitedTry(Backlog backlog, long dueNs, int tokens) {}

    private static final class GatewayTries {
        final Queue<Backlog> atOnce = new ArrayDeque<>();
        final Queue<LimitedTry> limited = new PriorityQueue<>((one, other) -> Long.signum(one.dueNs - other.dueNs));
        double tokens = MAX_TOKENS;
        OptionalLong filledNs = OptionalLong.empty();

        /** Adds at most one backlog of each queue. */
        void takeTurn(long nowNs, List<Backlog> due) {
            tokens = Math.min(MAX_TOKENS, tokens + TOKENS_PER_SECOND * (double) (nowNs - filledNs.orElse(nowNs)) / 1e9);
            filledNs = OptionalLong.of(nowNs);
            if (!atOnce.isEmpty()) due.add(atOnce.remove());
            if (limited.isEmpty() || nowNs - limited.element().dueNs < 0 || tokens < RETRY_TOKENS) return;
            tokens -= limited.element().tokens;
            due.add(limited.remove().backlog);
        }

        long untilDueNs(long nowNs) {
            if (!atOnce.isEmpty()) return 0;
            if (limited.isEmpty()) return Long.MAX_VALUE;
            return Math.max(limited.element().dueNs - nowNs, tokens < RETRY_TOKENS ? REFILL_NS : 0);
        }
    }

    private final Map<Integer, GatewayTries> byGateway = new HashMap<>();

    void addAtOnce(Backlog backlog) {
        triesOf(backlog).atOnce.add(backlog);
    }

    void addFound(Backlog backlog, long nowNs) {
        triesOf(backlog).limited.add(new LimitedTry(backlog, nowNs, FIRST_TRY_TOKENS));
    }

    void addRetry(Backlog backlog, long dueNs) {
        triesOf(backlog).limited.add(new LimitedTry(backlog, dueNs, RETRY_TOKENS));
    }

    /** A delivery gives tokens back, so a fleet that has returned gets its telegrams at full speed. */
    void onDelivered(Backlog backlog) {
        triesOf(backlog).tokens += RETRY_TOKENS;
    }

    /** Gives each gateway one turn, and returns the backlogs that are due. Empty if none is. */
    List<Backlog> nextRound(long nowNs) {
        List<Backlog> due = new ArrayList<>();
        byGateway.values().forEach(tries -> tries.takeTurn(nowNs, due));
        return due;
    }

    long untilDueNs(long nowNs, long longestNs) {
        byGateway.values().removeIf(tries -> tries.atOnce.isEmpty() && tries.limited.isEmpty());
        return byGateway.values().stream()
                .mapToLong(tries -> tries.untilDueNs(nowNs))
                .reduce(longestNs, Math::min);
    }

    private GatewayTries triesOf(Backlog backlog) {
        return byGateway.computeIfAbsent(backlog.destination().port(), first -> new GatewayTries());
    }
}
