package dataswitch.streams.connection;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.streams.FailureListener;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An open serial port or socket on which every wait has a timeout. Reading and writing each have a thread, because a
 * serial port can block for ever in either, for example when CTS stays low.
 */
public final class TimedConnection implements AutoCloseable {
    private static final int CHUNK_BYTES = 4096;
    private static final int MAX_CHUNKS = 64;

    /** The blocking calls of a serial port or socket. */
    interface Device {
        /** Returns 0 if nothing came for a while. Throws once the device is gone. */
        int read(byte[] buffer) throws IOException;

        void write(byte[] bytes) throws IOException;

        void close();
    }

    private final Device device;
    private final WakeSignal wakeSignal;
    private final FailureListener failures;
    private final BlockingQueue<Bytes> chunks = new ArrayBlockingQueue<>(MAX_CHUNKS);
    private final Thread reader;
    private final ExecutorService writer;
    private volatile @Nullable IOException failure;
    private @Nullable Dialogue dialogue;

    TimedConnection(String name, Device device, WakeSignal wakeSignal, FailureListener failures) {
        ThreadFactory threads = new DefaultThreadFactory("dataswitch-connection-" + name, true);
        this.device = device;
        this.wakeSignal = wakeSignal;
        this.failures = failures;
        this.writer = Executors.newSingleThreadExecutor(threads);
        this.reader = threads.newThread(this::readLoop);
        reader.start();
    }

    private void readLoop() {
        byte[] buffer = new byte[CHUNK_BYTES];
        try {
            while (!Thread.currentThread().isInterrupted()) {
                int count = device.read(buffer);
                if (count == 0) continue;
                chunks.put(Bytes.wrap(Arrays.copyOf(buffer, count)));
                wakeSignal.signal();
            }
        } catch (IOException e) {
            failure = e;
            wakeSignal.signal();
        } catch (RuntimeException | Error fault) {
            failure = onFault(fault);
            wakeSignal.signal();
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    /** Counts a fault of our own. The link then connects again, as it does when the device has failed. */
    private IOException onFault(Throwable fault) {
        failures.onFailure(fault);
        return new IOException("a fault in the switch, which its log shows", fault);
    }

    /** Adds all that is polled or written from now on to the dialogue, if there is one. Returns this connection. */
    public TimedConnection recordIn(@Nullable Dialogue recording) {
        dialogue = recording;
        return this;
    }

    /** Returns the next chunk, or no bytes, without waiting. Throws once the device is gone and all chunks are read. */
    public Bytes poll() throws IOException {
        IOException failed = failure;
        Bytes chunk = chunks.poll();
        if (chunk == null && failed != null) throw new IOException(failed.getMessage(), failed);
        if (chunk != null && dialogue != null) dialogue.add(Dialogue.Direction.RECEIVED, chunk);
        return requireNonNullElse(chunk, Bytes.EMPTY);
    }

    public void write(Bytes bytes, Duration timeout) throws IOException {
        if (dialogue != null) dialogue.add(Dialogue.Direction.SENT, bytes);
        try {
            writer.submit(() -> {
                        device.write(bytes.toArray());
                        return bytes;
                    })
                    .get(timeout.toNanos(), NANOSECONDS);
        } catch (ExecutionException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw cause instanceof IOException ? new IOException(cause.getMessage(), e) : onFault(cause);
        } catch (TimeoutException e) {
            throw new IOException("the other end takes no data", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the link is closing", e);
        }
    }

    @Override
    public void close() {
        reader.interrupt();
        writer.shutdownNow();
        device.close();
    }
}
