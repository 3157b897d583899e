package dataswitch.node.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes connections on to PostgreSQL, and can cut one at the worst moment: at a commit. */
final class CuttingProxy implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger cuts = new AtomicInteger();
    private volatile String statement = "";
    private volatile boolean passesCommit;

    CuttingProxy(int databasePort) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = server.accept();
                Socket database = new Socket(InetAddress.getLoopbackAddress(), databasePort);
                threads.submit(() -> passRequests(client, database));
                threads.submit(() -> database.getInputStream().transferTo(client.getOutputStream()));
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    /** Cuts the next transaction that has this statement. Its client gets no answer to the commit. */
    void cutAtCommitAfter(String text, boolean commitArrives) {
        passesCommit = commitArrives;
        statement = text;
    }

    int cuts() {
        return cuts.get();
    }

    private int passRequests(Socket client, Socket database) throws IOException {
        try (client) {
            byte[] buffer = new byte[64 << 10];
            boolean isChosen = false;
            for (int count; (count = client.getInputStream().read(buffer)) > 0; ) {
                String text = new String(buffer, 0, count, ISO_8859_1);
                isChosen |= cuts.get() == 0 && !statement.isEmpty() && text.contains(statement);
                boolean cutsNow = isChosen && text.contains("COMMIT");
                if (cutsNow) client.close();
                if (!cutsNow || passesCommit) database.getOutputStream().write(buffer, 0, count);
                if (cutsNow) return cuts.incrementAndGet();
            }
            return cuts.get();
        } finally {
            database.shutdownOutput();
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
