package dataswitch.actors.client;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.cluster.AddressCodec;
import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.cluster.PeerInput;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The bytes of the requests by which a node reads and settles an inbox on another node. A later release may add fields
 * at their ends.
 */
final class InboxMessages {
    private static final int READ = 1;
    private static final int SETTLE = 2;

    /** An empty answer says that the node does not have the inbox. */
    static final Bytes NOT_HERE = Bytes.EMPTY;

    static final Bytes SETTLED = Bytes.of(1);

    sealed interface Request {
        Address client();
    }

    record Read(Address client, InboxPage.Cursor after, int limit, Duration patience) implements Request {}

    record Settle(Address client, List<String> itemIds, ClientExchange.Outcome outcome) implements Request {}

    private InboxMessages() {}

    static Bytes write(Request request) {
        Output out = new Output(128, ClusterRpc.MAX_BYTES);
        out.writeByte(request instanceof Read ? READ : SETTLE);
        AddressCodec.write(out, request.client());
        if (request instanceof Read read) {
            write(out, read.after);
            out.writeVarInt(read.limit, true);
            out.writeVarLong(read.patience.toMillis(), true);
        } else if (request instanceof Settle settle) {
            out.writeString(settle.outcome.name());
            out.writeVarInt(settle.itemIds.size(), true);
            settle.itemIds.forEach(out::writeString);
        }
        return Bytes.wrap(out.toBytes());
    }

    /** Throws a runtime exception if the bytes are damaged, or from a later release. */
    static Request readRequest(Bytes bytes) {
        PeerInput in = new PeerInput(bytes.toArray());
        int kind = in.readByte();
        Address client = AddressCodec.read(in);
        if (kind == READ) {
            return new Read(client, readCursor(in), in.readVarInt(true), Duration.ofMillis(in.readVarLong(true)));
        }
        if (kind != SETTLE) throw new KryoException("unknown request");
        ClientExchange.Outcome outcome = ClientExchange.Outcome.valueOf(in.readString());
        return new Settle(
                client, Stream.generate(in::readString).limit(in.readCount()).toList(), outcome);
    }

    static Bytes write(InboxPage page) {
        Output out = new Output(1024, ClusterRpc.MAX_BYTES);
        write(out, page.cursor());
        out.writeVarInt(page.items().size(), true);
        for (Item item : page.items()) {
            out.writeString(item.id());
            out.writeVarInt(item.json().size(), true);
            out.writeBytes(item.json().toArray());
        }
        return Bytes.wrap(out.toBytes());
    }

    static InboxPage readPage(Bytes bytes) {
        PeerInput in = new PeerInput(bytes.toArray());
        InboxPage.Cursor cursor = readCursor(in);
        return new InboxPage(
                Stream.generate(() -> new Item(in.readString(), Bytes.wrap(in.readBytes(in.readCount()))))
                        .limit(in.readCount())
                        .toList(),
                cursor);
    }

    private static void write(Output out, InboxPage.Cursor cursor) {
        out.writeLong(cursor.inbox());
        out.writeVarLong(cursor.sequence(), true);
    }

    private static InboxPage.Cursor readCursor(Input in) {
        return new InboxPage.Cursor(in.readLong(), in.readVarLong(true));
    }
}
