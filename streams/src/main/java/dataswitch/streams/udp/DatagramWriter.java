package dataswitch.streams.udp;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;

/**
 * Writes a batch with as few system calls as possible. Single datagrams share one {@code sendmmsg}. A run of datagrams
 * of equal size to one destination uses segmentation offload.
 */
final class DatagramWriter {
    /** A segment must not be fragmented, so it must fit the smallest MTU that IPv6 allows. */
    private static final int MAX_SEGMENT_BYTES = 1232;

    private static final int MAX_SEGMENTS = 64;
    private static final int MAX_RUN_BYTES = 65_000;
    private static final long RETRY_OFFLOAD_NS = MINUTES.toNanos(1);

    private final Channel socket;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final RateLimitedLog log;
    private final boolean canOffload;
    private long offloadFromNs;

    DatagramWriter(Channel socket, SocketResources resources, RateLimitedLog log) {
        this.socket = socket;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.log = log;
        this.canOffload = resources.loops().isEpoll() && EpollDatagramChannel.isSegmentedDatagramPacketSupported();
        this.offloadFromNs = clockNs.getAsLong();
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
            ByteBuf bytes = copyOfBatch();
            try {
                int next = 0;
                while (next < batch.size()) {
                    int run = runLength(next);
                    if (run > 1 && writeRun(bytes, next, run)) {
                        next += run;
                    } else {
                        Departure departure = batch.get(next);
                        InetSocketAddress recipient = recipient(departure);
                        results[next++] =
                                socket.write(new DatagramPacket(bytes.readRetainedSlice(departure.size()), recipient));
                    }
                }
            } finally {
                bytes.release();
            }
        }

        private ByteBuf copyOfBatch() {
            int total = 0;
            for (Departure departure : batch) total += departure.size();
            ByteBuf bytes = socket.alloc().directBuffer(total, total).writerIndex(total);
            ByteBuffer view = bytes.internalNioBuffer(0, total);
            for (Departure departure : batch) {
                departure.header().copyTo(view);
                departure.body().copyTo(view);
            }
            return bytes;
        }

        private int runLength(int start) {
            Departure first = batch.get(start);
            if (!canOffload || first.size() > MAX_SEGMENT_BYTES) return 1;
            int limit = Math.min(batch.size(), start + MAX_SEGMENTS);
            int end = start + 1;
            while (end < limit
                    && fitsSameRun(first, batch.get(end))
                    && (end - start + 1) * first.size() <= MAX_RUN_BYTES) {
                end++;
            }
            return end - start;
        }

        /**
         * Flushes at once. If the device refuses the run, its datagrams must be sent singly before any later datagram.
         */
        private boolean writeRun(ByteBuf bytes, int start, int count) {
            long nowNs = clockNs.getAsLong();
            if (nowNs - offloadFromNs < 0) return false;
            Departure first = batch.get(start);
            int length = count * first.size();
            ChannelFuture result = socket.writeAndFlush(new SegmentedDatagramPacket(
                    bytes.retainedSlice(bytes.readerIndex(), length), first.size(), recipient(first)));
            if (result.cause() != null) {
                offloadFromNs = nowNs + RETRY_OFFLOAD_NS;
                return false;
            }
            bytes.skipBytes(length);
            Arrays.fill(results, start, start + count, result);
            return true;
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

    private static boolean fitsSameRun(Departure first, Departure next) {
        return next.destination().equals(first.destination())
                && next.port() == first.port()
                && next.size() == first.size();
    }

    private static InetSocketAddress recipient(Departure departure) {
        return new InetSocketAddress(((IpAddress) departure.destination()).toInetAddress(), departure.port());
    }
}
