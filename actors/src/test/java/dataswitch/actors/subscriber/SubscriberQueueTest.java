package dataswitch.actors.subscriber;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.QueueLimits;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class SubscriberQueueTest {
    private static final int DESTINATIONS = 3;

    /** Everything that can happen to a queue, in any order. */
    enum Step {
        OFFER,
        ACTOR_STARTS,
        ACTOR_RUNS,
        ACTOR_STOPS,
        LINK_PULLS,
        LINK_DELIVERS,
        LINK_FAILS,
        TIME_PASSES,
        SWEEP
    }

    @Property(seed = "1", tries = 300)
    void whateverHappensEachDestinationKeepsItsOrderAndEveryTelegramIsCounted(
            @ForAll @Size(max = 400) List<Step> steps,
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 4) int window) {
        World world = new World(window);
        Random random = new Random(seed);
        steps.forEach(step -> world.take(step, world.destinations.get(random.nextInt(DESTINATIONS))));
        for (int i = 0; i < 100; i++) {
            for (Step step : List.of(Step.ACTOR_STARTS, Step.ACTOR_RUNS, Step.LINK_PULLS, Step.LINK_DELIVERS)) {
                world.destinations.forEach(destination -> world.take(step, destination));
            }
        }
        world.destinations.forEach(
                destination -> assertThat(destination.delivered).isSorted().doesNotHaveDuplicates());
        Ledger.Totals totals = world.ledger.totals();
        assertThat(totals.queued()).isZero();
        assertThat(totals.delivered() + totals.dropped()).isEqualTo(world.offered);
        assertThat(world.budget.queuedBytes()).isZero();
    }

    /** One destination, with a stand-in for its actor. */
    private static final class Destination implements SubscriberQueue.Actor {
        final List<Integer> delivered = new ArrayList<>();
        final Deque<Departure> withLink = new ArrayDeque<>();
        SubscriberQueue queue;
        boolean wantsActor;
        boolean hasActor;
        boolean told;

        @Override
        public void advanceSoon() {
            assertThat(told).as("a second message in the mailbox").isFalse();
            told = true;
        }

        @Override
        public void retired(SubscriberQueue emptyQueue) {
            hasActor = false;
            told = false;
        }
    }

    private static final class World {
        final TelegramTracking tracking = Fixtures.tracking();
        final Ledger ledger = tracking.ledger();
        final MemoryBudget budget = new MemoryBudget(1 << 20);
        final List<Destination> destinations =
                Stream.generate(Destination::new).limit(DESTINATIONS).toList();
        final GatewaySettings gateway = new GatewaySettings(
                1,
                null,
                null,
                null,
                List.of(),
                null,
                true,
                Optional.empty(),
                100,
                new QueueLimits(8, 1000, Duration.ofNanos(5)),
                Optional.empty(),
                Optional.empty(),
                null);
        final Outbox outbox;
        final GatewayQueues gatewayQueues;
        long nowNs;
        int offered;

        World(int window) {
            outbox = Outbox.batching(window);
            gatewayQueues = new GatewayQueues(
                    gateway,
                    tracking.events(),
                    ledger.depth(1),
                    budget.newShare(),
                    () -> true,
                    () -> BlockedSubscribers.NONE,
                    outbox);
            destinations.forEach(this::renew);
        }

        void renew(Destination destination) {
            destination.queue =
                    new SubscriberQueue(gatewayQueues, IpAddress.v4(destinations.indexOf(destination)), "shard");
            destination.wantsActor = false;
        }

        void take(Step step, Destination it) {
            switch (step) {
                case OFFER -> {
                    Bytes number = Bytes.utf8(String.valueOf(offered++));
                    Telegram telegram = Fixtures.telegram(new Address(it.queue.subscriber(), 1), number, nowNs + 5);
                    it.wantsActor |= it.queue.offer(telegram, null) == SubscriberQueue.Offer.QUEUED_WITHOUT_ACTOR;
                }
                case ACTOR_STARTS -> {
                    if (it.wantsActor) it.hasActor = it.queue.attachActor(it);
                    it.wantsActor = false;
                }
                case ACTOR_RUNS -> {
                    boolean told = it.told;
                    it.told = false;
                    if (told) it.queue.advance(nowNs);
                }
                case ACTOR_STOPS -> {
                    if (it.hasActor) it.wantsActor = it.queue.detachActor();
                    it.hasActor = false;
                    it.told = false;
                }
                case LINK_PULLS ->
                    outbox.takeBatch()
                            .forEach(departure -> destinations
                                    .get((int) ((IpAddress) departure.destination()).low())
                                    .withLink
                                    .add(departure));
                case LINK_DELIVERS ->
                    Optional.ofNullable(it.withLink.poll()).ifPresent(departure -> {
                        it.delivered.add(Integer.valueOf(departure.body().text(UTF_8)));
                        departure.delivered(nowNs);
                    });
                case LINK_FAILS ->
                    Optional.ofNullable(it.withLink.poll())
                            .ifPresent(departure -> departure.dropped(DropReason.SEND_FAILED));
                case TIME_PASSES -> {
                    outbox.dropExpired(++nowNs);
                    it.queue.dropExpired(nowNs);
                }
                case SWEEP -> {
                    if (it.queue.retireIfIdle()) renew(it);
                }
            }
        }
    }
}
