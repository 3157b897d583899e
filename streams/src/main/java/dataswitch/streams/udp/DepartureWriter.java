package dataswitch.streams.udp;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import dataswitch.streams.FailureListener;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** Sends the telegrams that have waited in queues through one socket, and waits while the socket's buffer is full. */
final class DepartureWriter {
    /** Turns on or off the request to be resumed when the socket has room. */
    @FunctionalInterface
    interface WriteInterest {
        void set(boolean wanted);
    }

    private final UdpSocket socket;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final WriteInterest interest;
    private final Deque<Departure> unsent = new ArrayDeque<>();
    private CompletableFuture<Done> settled = new CompletableFuture<>();

    /** Made at the first write, since most of a gateway's sockets never get one. */
    private @Nullable DatagramBatch batch;

    DepartureWriter(UdpSocket socket, SocketResources resources, WriteInterest interest) {
        this.socket = socket;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.interest = interest;
    }

    /**
     * Completes when the kernel has taken or refused every datagram. A fault in settling leaves a queue stuck, so it
     * fails the result, and with it the stream.
     */
    CompletionStage<Done> write(List<Departure> departures) {
        CompletableFuture<Done> result = new CompletableFuture<>();
        new LoopTasks(socket.loop(), result::completeExceptionally).runOnLoop(() -> {
            settled = result;
            unsent.addAll(departures);
            resume();
        });
        return result;
    }

    /** Sends what is unsent. If the socket is closed, drops it. */
    void resume() {
        boolean isBlocked = false;
        while (!unsent.isEmpty() && !isBlocked) {
            if (socket.descriptor.isOpen()) isBlocked = !sendSome();
            else unsent.remove().dropped(DropReason.SHUTDOWN);
        }
        interest.set(isBlocked);
        if (!isBlocked) settled.complete(Done.done());
    }

    /** Returns false if the socket's buffer is full. */
    private boolean sendSome() {
        DatagramBatch datagrams = batch != null ? batch : new DatagramBatch();
        batch = datagrams;
        List<Departure> sending = new ArrayList<>(Math.min(unsent.size(), DatagramBatch.CAPACITY));
        while (!unsent.isEmpty() && !datagrams.isFull()) {
            Departure next = unsent.remove();
            try {
                datagrams.add(socket, (IpAddress) next.destination(), next.port(), next.header(), next.body());
                sending.add(next);
            } catch (RuntimeException fault) {
                failures.onFailure(fault);
                next.dropped(DropReason.SEND_FAILED);
            }
        }
        datagrams.send(clockNs.getAsLong());
        boolean allLeft = true;
        for (int i = sending.size() - 1; i >= 0; i--) {
            if (datagrams.result(i) != DatagramBatch.Result.NOT_SENT) continue;
            unsent.addFirst(sending.get(i));
            allLeft = false;
        }
        long nowNs = clockNs.getAsLong();
        for (int i = 0; i < sending.size(); i++) {
            if (datagrams.result(i) == DatagramBatch.Result.SENT) sending.get(i).delivered(nowNs);
            if (datagrams.result(i) == DatagramBatch.Result.FAILED) {
                sending.get(i).dropped(DropReason.SEND_FAILED);
            }
        }
        datagrams.clear();
        return allLeft;
    }
}
