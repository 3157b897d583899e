package dataswitch.streams.udp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelConfig;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.util.UncheckedBooleanSupplier;
import io.netty.util.concurrent.FastThreadLocal;
import java.nio.ByteBuffer;

/**
 * Buffers for {@code recvmmsg}. Each slot holds the largest possible datagram, so no datagram is truncated. Datagrams
 * are copied out before the next read, so one block of slots serves all sockets of an event loop.
 */
final class ReadSlots implements RecvByteBufAllocator {
    /** 64 KiB plus one cache line. Slots that are a power of two apart would all compete for one cache set. */
    static final int SLOT_BYTES = 65_536 + 64;

    private static final int MIN_SLOTS = 4;
    private static final int MAX_SLOTS = 64;
    private static final int DATAGRAMS_PER_PASS = 512;
    private static final int BYTES_PER_PASS = 256 << 10;

    private static final FastThreadLocal<ByteBuf> BLOCK = new FastThreadLocal<>() {
        @Override
        protected ByteBuf initialValue() {
            return Unpooled.unreleasableBuffer(
                    Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(MAX_SLOTS * SLOT_BYTES)));
        }
    };

    @Override
    public ExtendedHandle newHandle() {
        return new ReadHandle();
    }

    /** Each slot costs time to set up even if it stays empty, so the number of slots follows the traffic. */
    private static final class ReadHandle implements ExtendedHandle {
        private int slots = MIN_SLOTS;
        private int datagrams;
        private int bytes;
        private int lastBytes;
        private int attemptedBytes;
        private boolean filled;

        @Override
        public void reset(ChannelConfig config) {
            datagrams = 0;
            bytes = 0;
        }

        @Override
        public ByteBuf allocate(ByteBufAllocator unused) {
            filled = false;
            return BLOCK.get().slice(0, guess()).clear();
        }

        @Override
        public int guess() {
            return slots * SLOT_BYTES;
        }

        @Override
        public void incMessagesRead(int count) {
            datagrams += count;
            filled = count == slots;
            slots = Math.max(MIN_SLOTS, Math.min(MAX_SLOTS, filled ? 4 * slots : 2 * count));
        }

        /** A read that left slots empty has drained the socket. Another read would only cost a system call. */
        @Override
        public boolean continueReading() {
            return filled && datagrams < DATAGRAMS_PER_PASS && bytes < BYTES_PER_PASS;
        }

        @Override
        public boolean continueReading(UncheckedBooleanSupplier unused) {
            return continueReading();
        }

        @Override
        public void lastBytesRead(int count) {
            lastBytes = count;
            bytes += Math.max(0, count);
        }

        @Override
        public int lastBytesRead() {
            return lastBytes;
        }

        @Override
        public void attemptedBytesRead(int count) {
            attemptedBytes = count;
        }

        @Override
        public int attemptedBytesRead() {
            return attemptedBytes;
        }

        @Override
        public void readComplete() {}
    }
}
