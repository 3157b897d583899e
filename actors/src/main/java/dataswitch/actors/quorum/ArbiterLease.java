package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.setup.Setup;
import org.apache.pekko.coordination.lease.LeaseSettings;
import org.apache.pekko.coordination.lease.javadsl.Lease;

/**
 * The lease that Pekko's split brain resolver takes before it downs the other side. Taking it removes that side from
 * the arbiter for good, so the lease needs neither an expiry nor a release. Pekko creates it by its name.
 */
public final class ArbiterLease extends Lease {
    /** While the arbiter is away the node waits, and delivers nothing. After this time it gives up, and exits. */
    private static final long PATIENCE_NS = SECONDS.toNanos(70);

    private static final Executor AFTER_A_SECOND = CompletableFuture.delayedExecutor(1, SECONDS);

    private final LeaseSettings settings;
    private final Link link;
    private volatile boolean isHeld;

    /** Leads from the actor system, which exists first, to the node's {@link Membership}. */
    public static final class Link extends Setup {
        final CompletableFuture<Membership> membership = new CompletableFuture<>();
    }

    public ArbiterLease(LeaseSettings settings, ExtendedActorSystem system) {
        this.settings = settings;
        this.link = system.settings().setup().get(Link.class).orElseThrow();
    }

    @Override
    public LeaseSettings getSettings() {
        return settings;
    }

    /** The survivors are fixed at the start. If the split healed before a later try, both sides could win. */
    @Override
    public CompletionStage<Boolean> acquire() {
        return link.membership
                .thenCompose(membership -> retrying(membership.prepareSplit(), System.nanoTime() + PATIENCE_NS))
                .thenApply(won -> {
                    isHeld = won;
                    return won;
                });
    }

    private static CompletionStage<Boolean> retrying(Supplier<CompletionStage<Boolean>> attempt, long deadlineNs) {
        return attempt.get()
                .exceptionallyComposeAsync(
                        logged -> System.nanoTime() - deadlineNs < 0
                                ? retrying(attempt, deadlineNs)
                                : CompletableFuture.completedStage(false),
                        AFTER_A_SECOND);
    }

    @Override
    public CompletionStage<Boolean> acquire(Consumer<Optional<Throwable>> onLost) {
        return acquire();
    }

    @Override
    public CompletionStage<Boolean> release() {
        isHeld = false;
        return CompletableFuture.completedStage(true);
    }

    @Override
    public boolean checkLease() {
        return isHeld;
    }
}
