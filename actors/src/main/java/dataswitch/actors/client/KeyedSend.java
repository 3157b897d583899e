package dataswitch.actors.client;

import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.cluster.AddressCodec;
import dataswitch.actors.cluster.PeerInput;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.app.Send;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A telegram that was sent under an idempotency key.
 *
 * @param key a hash of the client, its key, and the telegram's place in its batch
 * @param content a hash of what was sent, which shows a key that is used for another telegram
 * @param id null while the telegram is not answered
 */
record KeyedSend(
        Address client, UUID key, long content, @Nullable TelegramId id) {
    static KeyedSend of(Address client, String key, int index, Send send) {
        ByteBuffer hash = hashOf(Bytes.utf8(client + " " + index + " " + key));
        Bytes options = Bytes.utf8(send.wantsReceipts() + " " + send.header().size() + " "
                + send.reference().length() + " " + send.reference());
        return new KeyedSend(
                client,
                new UUID(hash.getLong(), hash.getLong()),
                hashOf(options.concat(send.header()).concat(send.body())).getLong(),
                null);
    }

    private static ByteBuffer hashOf(Bytes bytes) {
        return ByteBuffer.wrap(bytes.sha256().toArray());
    }

    KeyedSend acceptedAs(TelegramId accepted) {
        return new KeyedSend(client, key, content, accepted);
    }

    /** This layout is used between nodes and on disk, so it never changes. */
    static Bytes write(List<KeyedSend> sends) {
        Output out = new Output(128, -1);
        out.writeVarInt(sends.size(), true);
        for (KeyedSend send : sends) {
            AddressCodec.write(out, send.client);
            out.writeLong(send.key.getMostSignificantBits());
            out.writeLong(send.key.getLeastSignificantBits());
            out.writeLong(send.content);
            out.writeBoolean(send.id != null);
            if (send.id == null) continue;
            out.writeLong(send.id.epochNs());
            out.writeLong(send.id.issuer());
        }
        return Bytes.wrap(out.toBytes());
    }

    static List<KeyedSend> read(Bytes bytes) {
        PeerInput in = new PeerInput(bytes.toArray());
        return Stream.generate(() -> new KeyedSend(
                        AddressCodec.read(in),
                        new UUID(in.readLong(), in.readLong()),
                        in.readLong(),
                        in.readBoolean() ? new TelegramId(in.readLong(), in.readLong()) : null))
                .limit(in.readCount())
                .toList();
    }
}
