package dataswitch.actors.telegram;

import dataswitch.protocol.TelegramId;
import java.security.SecureRandom;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Issues the ids of telegrams. An id is the time of arrival and a random number, so threads, nodes and restarts share
 * no counter.
 */
public final class TelegramIds {
    /** The lowest bits of an issuer mark a telegram that the switch has made, wherever the telegram goes. */
    private static final long OWN_MARK = 0xFFFF;

    private final WallClock clock;
    private final SecureRandom random = new SecureRandom();

    /** The threads' own generators are seeded from the clock, which two nodes could share. */
    private final long salt = random.nextLong();

    public TelegramIds(WallClock clock) {
        this.clock = clock;
    }

    /** An id for a telegram that arrives now, outside any gateway's sequence. Any thread may call it. */
    public TelegramId next() {
        return next(clock.nowNs());
    }

    public TelegramId next(long arrivedNs) {
        return new TelegramId(
                clock.toEpochNs(arrivedNs), (salt ^ ThreadLocalRandom.current().nextLong()) & ~1L);
    }

    /** An id for a delivery report or a command that the switch itself makes. */
    public TelegramId nextOwn(long createdNs) {
        TelegramId id = next(createdNs);
        return new TelegramId(id.epochNs(), id.issuer() | OWN_MARK);
    }

    public static boolean isOwn(TelegramId id) {
        return (id.issuer() & OWN_MARK) == OWN_MARK;
    }

    public Sequence newSequence() {
        return new Sequence(clock, random.nextLong() & ~1L);
    }

    /** Ids that always grow, also within one batch of arrivals or after the clock was set back. For one thread. */
    public static final class Sequence {
        private final WallClock clock;
        private final long issuer;
        private long lastEpochNs;

        private Sequence(WallClock clock, long issuer) {
            this.clock = clock;
            this.issuer = issuer;
        }

        public TelegramId next(long arrivedNs) {
            lastEpochNs = Math.max(lastEpochNs + 1, clock.toEpochNs(arrivedNs));
            return new TelegramId(lastEpochNs, issuer);
        }
    }
}
