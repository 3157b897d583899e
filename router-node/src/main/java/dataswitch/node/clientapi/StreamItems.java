package dataswitch.node.clientapi;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a client's items to its WebSocket, as fast as the socket takes them. Items that stay unacknowledged are
 * written again. For the socket's event loop.
 */
final class StreamItems {

    private static final Duration READ_TIME = Duration.ofSeconds(60);
    private static final int PAGE_ITEMS = 256;

    private final Channel channel;
    private final ClientConnection connection;
    private final Address client;
    private final Consumer<List<Bytes>> write;

    private final UnacknowledgedItems unacknowledged;

    private InboxPage.Cursor cursor = InboxPage.Cursor.START;
    private @Nullable CompletableFuture<InboxPage> reading;

    private boolean stopped;

    StreamItems(Channel channel, ClientConnection connection, Address client, Consumer<List<Bytes>> write) {
        this.channel = channel;
        this.connection = connection;
        this.client = client;
        this.write = write;
        this.unacknowledged = new UnacknowledgedItems(connection.nowNs());
    }

    /** Asks for the next items, unless it has asked or the socket is full. */
    void readMore() {
        if (stopped || reading != null || !channel.isWritable()) return;
        CompletableFuture<InboxPage> read = connection.shared().clients().read(client, cursor, PAGE_ITEMS, READ_TIME);
        reading = read;
        connection.when(read, (page, unreachable) -> {
            if (read != reading) return;
            reading = null;
            if (page != null) onPage(page);
            readMore();
        });
    }

    private void onPage(InboxPage page) {
        cursor = page.cursor();
        if (page.items().isEmpty()) return;
        Long nowNs = connection.nowNs();
        List<Bytes> frames = new ArrayList<>(page.items().size());
        for (Item item : page.items()) {
            unacknowledged.onWritten(item.id(), nowNs);
            frames.add(item.json());
        }
        write.accept(frames);
    }

    /** The acknowledgements have reached the inbox. */
    void onSettled(List<String> ids) {
        unacknowledged.onAcknowledged(ids, connection.nowNs());
    }

    /** Starts again at the oldest item, if that has waited too long since it became the oldest. */
    void repeatIfDue(long nowNs) {
        if (!unacknowledged.areDue(nowNs)) return;
        unacknowledged.clear();
        cursor = InboxPage.Cursor.START;
        cancel();
        readMore();
    }

    void stop() {
        stopped = true;
        cancel();
    }

    private void cancel() {
        if (reading != null) reading.cancel(false);
        reading = null;
    }
}
