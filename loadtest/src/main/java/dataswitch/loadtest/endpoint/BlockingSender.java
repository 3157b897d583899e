package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Sends each telegram with a blocking call, such as one SMTP session, on a small pool of threads. */
final class BlockingSender implements TelegramSender, AutoCloseable {
    /** Sends one telegram, and returns whether the switch accepted it. */
    @FunctionalInterface
    interface BlockingSend {
        boolean send(Subscriber sender, Bytes telegram) throws IOException;
    }

    private final AtomicInteger open = new AtomicInteger();
    private final AtomicLong failed = new AtomicLong();
    private final ExecutorService threads;
    private final int connections;
    private final BlockingSend blockingSend;

    BlockingSender(int connections, BlockingSend blockingSend) {
        this.connections = connections;
        this.blockingSend = blockingSend;
        this.threads = Executors.newFixedThreadPool(connections, task -> {
            Thread thread = new Thread(task, "blocking-sender");
            thread.setDaemon(true);
            return thread;
        });
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) {
        if (open.get() >= connections) return false;
        open.incrementAndGet();
        threads.execute(() -> {
            try {
                if (!blockingSend.send(sender, telegram)) failed.incrementAndGet();
            } catch (IOException e) {
                failed.incrementAndGet();
            } finally {
                open.decrementAndGet();
            }
        });
        return true;
    }

    @Override
    public boolean isIdle() {
        return open.get() == 0;
    }

    @Override
    public long failed() {
        return failed.get();
    }

    @Override
    public boolean usesConnections() {
        return true;
    }

    @Override
    public boolean keepsOrder() {
        return connections == 1;
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
