package dataswitch.streams.udp;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;

/** Writes the departures of a {@link PortableUdpChannel}. */
final class DatagramWriter {

    private final Channel socket;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final RateLimitedLog log;

    DatagramWriter(Channel socket, SocketResources resources, RateLimitedLog log) {
        this.socket = socket;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.log = log;
    }

    /**
     * Completes when the kernel has taken or refused every datagram. A fault in writing costs only the datagrams not
     * yet written. A fault in settling leaves a queue stuck, so it fails the result and with it the stream.
     */
    CompletionStage<Done> write(List<Departure> batch) {
        BatchWrite write = new BatchWrite(batch);
        write.tasks.runOnLoop(write::start);
        return write.settled;
    }

    private final class BatchWrite {
        private final List<Departure> batch;
        private final ChannelFuture[] results;
        private final CompletableFuture<Done> settled = new CompletableFuture<>();
        private final LoopTasks tasks = new LoopTasks(socket.eventLoop(), settled::completeExceptionally);
        private int settledCount;

        BatchWrite(List<Departure> batch) {
            this.batch = batch;
            this.results = new ChannelFuture[batch.size()];
        }

        void start() {
            try {
                writeAll();
            } catch (RuntimeException fault) {
                failures.onFailure(fault);
                for (int i = 0; i < results.length; i++) {
                    if (results[i] == null) results[i] = socket.newFailedFuture(fault);
                }
            }
            socket.flush();
            settle();
        }

        private void writeAll() {
            for (int i = 0; i < batch.size(); i++) {
                Departure departure = batch.get(i);
                byte[] bytes = departure.header().concat(departure.body()).toArray();
                results[i] = socket.write(new DatagramPacket(Unpooled.wrappedBuffer(bytes), recipient(departure)));
            }
        }

        private void settle() {
            long nowNs = clockNs.getAsLong();
            for (; settledCount < results.length; settledCount++) {
                ChannelFuture result = results[settledCount];
                if (result.isSuccess()) {
                    batch.get(settledCount).delivered(nowNs);
                } else if (result.isDone()) {
                    fail(batch.get(settledCount), result.cause());
                } else {
                    tasks.whenDone(result, this::settle);
                    return;
                }
            }
            settled.complete(Done.done());
        }
    }

    private void fail(Departure departure, Throwable cause) {
        if (!socket.isOpen()) {
            departure.dropped(DropReason.SHUTDOWN);
            return;
        }
        log.warn(() -> "sending to udp " + departure.destination() + " failed: " + cause.getMessage());
        departure.dropped(DropReason.SEND_FAILED);
    }

    private static InetSocketAddress recipient(Departure departure) {
        return new InetSocketAddress(((IpAddress) departure.destination()).toInetAddress(), departure.port());
    }
}
