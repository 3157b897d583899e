package dataswitch.actors.subscriber;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.udp.DatagramBatch;
import dataswitch.streams.udp.UdpSocket;
import io.netty.util.concurrent.FastThreadLocal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/**
 * Sends a UDP telegram from the thread that routed it, if nothing waits for its destination. The telegram then touches
 * no queue, no actor and no lock. Its destination still has a queue and an actor, which take over as soon as a telegram
 * cannot leave at once: when the socket's buffer is full, the gateway is paused, or the node has lost its lease.
 */
public final class DirectDelivery<S extends DestinationShard> {
    private final QueueRegistry queueRegistry;
    private final TelegramEvents events;
    private final LongSupplier clockNs;
    private final BiConsumer<S, Telegram> enqueue;
    private final FastThreadLocal<Batch> batches = new FastThreadLocal<>();

    /** {@code enqueue} takes a telegram that cannot leave at once to its queue, or to its shard's owner. */
    DirectDelivery(
            QueueRegistry queueRegistry, TelegramEvents events, LongSupplier clockNs, BiConsumer<S, Telegram> enqueue) {
        this.queueRegistry = queueRegistry;
        this.events = events;
        this.clockNs = clockNs;
        this.enqueue = enqueue;
    }

    /** Telegrams leave directly only during such work. They are sent when it ends, or when a batch is full. */
    public void inBatch(Runnable work) {
        Batch batch = batches.get();
        if (batch == null) {
            batch = new Batch();
            batches.set(batch);
        }
        batch.open();
        try {
            work.run();
        } finally {
            batch.close();
        }
    }

    /** Sends the telegram directly if it can, and otherwise enqueues it. */
    public void deliver(S shard, Telegram telegram) {
        Batch batch = batches.getIfExists();
        if (batch != null && batch.isOpen && telegram.destination().subscriber() instanceof IpAddress host) {
            if (batch.tryAdd(shard, telegram, host)) return;
            // Otherwise another thread could send this telegram from its queue before the batch is sent.
            if (batch.datagrams.holdsDatagramFor(host)) batch.send();
        }
        enqueue.accept(shard, telegram);
    }

    /** The telegrams that one thread is about to send. Only that thread uses it. */
    private final class Batch {
        private final DatagramBatch datagrams = new DatagramBatch();
        private final List<Telegram> telegrams = new ArrayList<>(DatagramBatch.CAPACITY);
        private final List<S> shards = new ArrayList<>(DatagramBatch.CAPACITY);

        /** The destinations whose queues this thread has marked as used, in this round of marking. */
        private final DestinationSet marked = new DestinationSet();

        private final long[] keys = new long[DatagramBatch.CAPACITY];
        private int markingRound;
        private long openedNs;
        private BlockedSubscribers blocked = BlockedSubscribers.NONE;
        private boolean isOpen;

        void open() {
            isOpen = true;
            openedNs = clockNs.getAsLong();
            blocked = queueRegistry.blocked();
            int round = queueRegistry.markingRound();
            if (round != markingRound) marked.clear();
            markingRound = round;
        }

        boolean tryAdd(S shard, Telegram telegram, IpAddress host) {
            if (!shard.isOpen() || telegram.isExpired(openedNs) || blocked.stops(telegram)) return false;
            GatewayQueues queues = queueRegistry.queuesOf(telegram.gatewayId());
            UdpSocket socket = queues.directSocket();
            if (socket == null || !queues.mayDeliver() || queues.hasWaiting(host)) return false;
            keys[telegrams.size()] = DestinationSet.keyOf(telegram.gatewayId(), host);
            datagrams.add(socket, host, telegram.deliveryPort(), telegram.header(), telegram.body());
            telegrams.add(telegram);
            shards.add(shard);
            if (datagrams.isFull()) send();
            return true;
        }

        /** Looks up all destinations in one short loop, so that the processor can overlap the cache misses. */
        private void markDestinations() {
            for (int i = 0; i < telegrams.size(); i++) {
                if (marked.add(keys[i])) {
                    markUsed(shards.get(i), telegrams.get(i).destination());
                }
            }
        }

        private void markUsed(S shard, Address destination) {
            shard.runIfOpen(() -> queueRegistry.markUsed(destination, shard.name()));
        }

        void send() {
            try {
                datagrams.send(openedNs);
                long nowNs = clockNs.getAsLong();
                for (int i = 0; i < telegrams.size(); i++) settle(i, nowNs);
                markDestinations();
            } finally {
                datagrams.clear();
                telegrams.clear();
                shards.clear();
            }
        }

        private void settle(int index, long nowNs) {
            Telegram telegram = telegrams.get(index);
            DatagramBatch.Result result = datagrams.result(index);
            if (result == DatagramBatch.Result.NOT_SENT) {
                enqueue.accept(shards.get(index), telegram);
                return;
            }
            events.onQueued(telegram, 0);
            if (result == DatagramBatch.Result.SENT) events.onDelivered(telegram, nowNs - telegram.arrivedNs());
            else events.onDropped(telegram, DropReason.SEND_FAILED);
        }

        void close() {
            isOpen = false;
            if (!telegrams.isEmpty()) send();
        }
    }
}
