package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.actors.telegram.JourneyNumber;
import dataswitch.actors.telegram.Precedence;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The bytes of each message between nodes, field by field. A later release may add fields at the end of a message,
 * which this release does not read. Any other change needs a new manifest, and its reader must be released one release
 * before its writer.
 */
final class PeerCodec {
    static final int FIRST_ID = 20;
    private static final int MIN_IDENTITY_BYTES = Long.BYTES + 2;

    private PeerCodec() {}

    /** Registers exactly these classes, under numbers that never change. */
    static Kryo newKryo() {
        Kryo kryo = new Kryo();
        kryo.setRegistrationRequired(true);
        kryo.setReferences(false);
        kryo.register(
                EntityCommand.Control.class,
                serializer(
                        (out, control) -> out.writeString(control.name()),
                        in -> EntityCommand.Control.valueOf(in.readString()),
                        EntityCommand.Control.class),
                20);
        kryo.register(
                PeerMessage.Status.class,
                serializer(PeerCodec::write, PeerCodec::readStatus, PeerMessage.Status.class),
                21);
        kryo.register(
                PeerMessage.Batch.class,
                serializer(PeerCodec::write, PeerCodec::readBatch, PeerMessage.Batch.class),
                22);
        kryo.register(
                PeerMessage.Ack.class, serializer(PeerCodec::write, PeerCodec::readAck, PeerMessage.Ack.class), 23);
        kryo.register(
                PeerMessage.NatBindings.class,
                serializer(PeerCodec::write, PeerCodec::readNatBindings, PeerMessage.NatBindings.class),
                24);
        kryo.register(
                PeerMessage.ReplicationBatch.class,
                serializer(PeerCodec::write, PeerCodec::readReplicationBatch, PeerMessage.ReplicationBatch.class),
                25);
        kryo.register(
                PeerMessage.ReplicationAck.class,
                serializer(PeerCodec::write, PeerCodec::readReplicationAck, PeerMessage.ReplicationAck.class),
                26);
        kryo.register(
                ClusterRpc.Ask.class,
                serializer(
                        PeerCodec::write,
                        in -> new ClusterRpc.Ask(in.readLong(), in.readLong(), readBytes(in)),
                        ClusterRpc.Ask.class),
                27);
        kryo.register(
                ClusterRpc.Answer.class,
                serializer(
                        PeerCodec::write,
                        in -> new ClusterRpc.Answer(in.readLong(), readBytes(in)),
                        ClusterRpc.Answer.class),
                28);
        return kryo;
    }

    private static <T> Serializer<T> serializer(
            BiConsumer<Output, T> writer, Function<PeerInput, T> reader, Class<T> kind) {
        return new Serializer<>() {
            @Override
            public void write(Kryo kryo, Output out, T message) {
                writer.accept(out, message);
            }

            @Override
            public T read(Kryo kryo, Input in, Class<? extends T> type) {
                return kind.cast(reader.apply((PeerInput) in));
            }
        };
    }

    private static void write(Output out, PeerMessage.Status status) {
        out.writeLong(status.from());
        out.writeLong(status.stampNs());
        out.writeBoolean(status.echoNs().isPresent());
        status.echoNs().ifPresent(out::writeLong);
        writeList(out, status.ownedShards(), ownedShard -> {
            out.writeString(ownedShard.shard());
            out.writeLong(ownedShard.term());
            out.writeBoolean(ownedShard.open());
        });
        writeList(out, status.cleared(), out::writeLong);
        out.writeString(status.profile().settings());
        out.writeBoolean(status.profile().leaving());
        writeList(out, status.profile().linksUp(), out::writeString);
        writeList(out, status.profile().listeners(), socket -> {
            out.writeString(socket.protocol().name());
            AddressCodec.write(
                    out, new Address(socket.endpoint().host(), socket.endpoint().port()));
        });
    }

    private static PeerMessage.Status readStatus(PeerInput in) {
        return new PeerMessage.Status(
                in.readLong(),
                in.readLong(),
                in.readBoolean() ? OptionalLong.of(in.readLong()) : OptionalLong.empty(),
                readList(in, () -> new PeerMessage.OwnedShard(in.readString(), in.readLong(), in.readBoolean())),
                readList(in, in::readLong),
                new PeerMessage.Profile(
                        in.readString(),
                        in.readBoolean(),
                        readList(in, in::readString),
                        readList(in, () -> readSocket(in))));
    }

    private static PeerMessage.Socket readSocket(PeerInput in) {
        Service protocol = Service.valueOf(in.readString());
        Address address = AddressCodec.read(in);
        return new PeerMessage.Socket(protocol, new Endpoint((IpAddress) address.subscriber(), address.port()));
    }

    private static void write(Output out, PeerMessage.Batch batch) {
        out.writeLong(batch.from());
        out.writeLong(batch.to());
        out.writeVarLong(batch.sequence(), true);
        writeList(out, batch.shardBatches(), shardBatch -> {
            out.writeString(shardBatch.shard());
            out.writeBoolean(shardBatch.fromPreviousOwner());
            writeList(out, shardBatch.telegrams(), item -> {
                AddressCodec.write(out, item.source());
                AddressCodec.write(out, item.destination());
                out.writeVarInt(item.deliveryPort(), true);
                write(out, item.header());
                write(out, item.body());
                out.writeVarLong(item.ageMicros(), true);
                write(out, item.precedence());
            });
        });
        if (batch.shardBatches().stream().allMatch(PeerCodec::lacksJourneys)) return;
        // Release 0.1.0 reads the journey numbers if they are there, and ignores what follows them.
        forEachTelegram(batch, item -> out.writeLong(item.journey()));
        forEachTelegram(batch, item -> {
            WireTelegram.Identity identity = item.identity();
            if (identity == null) return;
            out.writeLong(identity.epochNs());
            out.writeVarInt(identity.copy(), true);
            out.writeVarLong(identity.remainingMicros(), false);
        });
        if (batch.shardBatches().stream().anyMatch(PeerCodec::hasReferences)) {
            forEachTelegram(batch, item -> {
                out.writeBoolean(item.reference() != null);
                if (item.reference() != null) out.writeString(item.reference());
            });
        }
    }

    private static boolean hasReferences(PeerMessage.ShardBatch shardBatch) {
        for (WireTelegram item : shardBatch.telegrams()) {
            if (item.reference() != null) return true;
        }
        return false;
    }

    /** Whether there are no ids to write, as in a batch that release 0.1.0 sends while no trace is open. */
    private static boolean lacksJourneys(PeerMessage.ShardBatch shardBatch) {
        return shardBatch.telegrams().stream()
                .allMatch(item -> item.identity() == null && item.journey() == JourneyNumber.NONE);
    }

    private static void forEachTelegram(PeerMessage.Batch batch, Consumer<WireTelegram> action) {
        batch.shardBatches().forEach(shardBatch -> shardBatch.telegrams().forEach(action));
    }

    private static void write(Output out, ClusterRpc.Ask ask) {
        out.writeLong(ask.from());
        out.writeLong(ask.id());
        write(out, ask.request());
    }

    private static void write(Output out, ClusterRpc.Answer answer) {
        out.writeLong(answer.id());
        write(out, answer.answer());
    }

    private static PeerMessage.Batch readBatch(PeerInput in) {
        Supplier<WireTelegram> item = () -> new WireTelegram(
                AddressCodec.read(in),
                AddressCodec.read(in),
                in.readVarInt(true),
                readBytes(in),
                readBytes(in),
                in.readVarLong(true),
                readPrecedence(in),
                JourneyNumber.NONE,
                null);
        PeerMessage.Batch batch = new PeerMessage.Batch(
                in.readLong(),
                in.readLong(),
                in.readVarLong(true),
                readList(in, () -> new PeerMessage.ShardBatch(in.readString(), in.readBoolean(), readList(in, item))));
        readIdentities(in, batch);
        return batch;
    }

    /** Release 0.1.0 sends no identities, and sends journey numbers only during a trace. */
    private static void readIdentities(PeerInput in, PeerMessage.Batch batch) {
        int count = batch.shardBatches().stream()
                .mapToInt(shardBatch -> shardBatch.telegrams().size())
                .sum();
        if (in.limit() - in.position() < (long) count * Long.BYTES) return;
        PrimitiveIterator.OfLong journeys = Arrays.stream(in.readLongs(count)).iterator();
        boolean hasIdentities = in.limit() - in.position() >= (long) count * MIN_IDENTITY_BYTES;
        for (PeerMessage.ShardBatch shardBatch : batch.shardBatches()) {
            shardBatch
                    .telegrams()
                    .replaceAll(item -> item.with(journeys.nextLong(), hasIdentities ? readIdentity(in) : null));
        }
        if (!hasIdentities || in.position() == in.limit()) return;
        for (PeerMessage.ShardBatch shardBatch : batch.shardBatches()) {
            shardBatch
                    .telegrams()
                    .replaceAll(item -> item.with(
                            item.journey(),
                            requireNonNull(item.identity()).withReference(in.readBoolean() ? in.readString() : null)));
        }
    }

    private static WireTelegram.Identity readIdentity(PeerInput in) {
        return new WireTelegram.Identity(in.readLong(), in.readVarInt(true), in.readVarLong(false), null);
    }

    private static void write(Output out, PeerMessage.Ack ack) {
        out.writeLong(ack.from());
        out.writeVarLong(ack.sequence(), true);
        writeList(out, ack.notOwned(), out::writeString);
        out.writeVarInt(ack.creditBytes(), true);
    }

    private static PeerMessage.Ack readAck(PeerInput in) {
        return new PeerMessage.Ack(
                in.readLong(), in.readVarLong(true), readList(in, in::readString), in.readVarInt(true));
    }

    private static void write(Output out, PeerMessage.NatBindings bindings) {
        out.writeLong(bindings.from());
        writeList(out, bindings.bindings(), binding -> {
            AddressCodec.write(out, binding.address());
            out.writeVarInt(binding.port(), true);
        });
    }

    private static PeerMessage.NatBindings readNatBindings(PeerInput in) {
        return new PeerMessage.NatBindings(
                in.readLong(),
                readList(in, () -> new PeerMessage.NatBinding(AddressCodec.read(in), in.readVarInt(true))));
    }

    private static void write(Output out, PeerMessage.ReplicationBatch replicated) {
        out.writeLong(replicated.from());
        out.writeVarLong(replicated.sequence(), true);
        writeList(out, replicated.items(), item -> write(out, item));
    }

    private static PeerMessage.ReplicationBatch readReplicationBatch(PeerInput in) {
        return new PeerMessage.ReplicationBatch(in.readLong(), in.readVarLong(true), readList(in, () -> readBytes(in)));
    }

    private static void write(Output out, PeerMessage.ReplicationAck ack) {
        out.writeLong(ack.from());
        out.writeVarLong(ack.sequence(), true);
    }

    private static PeerMessage.ReplicationAck readReplicationAck(PeerInput in) {
        return new PeerMessage.ReplicationAck(in.readLong(), in.readVarLong(true));
    }

    private static void write(Output out, Precedence precedence) {
        out.writeByte(
                switch (precedence.kind()) {
                    case ORDINARY -> 0;
                    case LOCATION -> 1;
                    case EMERGENCY -> 2;
                    case EMERGENCY_POLL -> 3;
                });
        if (precedence.kind() == Precedence.Kind.LOCATION) out.writeString(precedence.topic());
    }

    private static Precedence readPrecedence(PeerInput in) {
        return switch (in.readByte()) {
            case 1 -> Precedence.location(in.readString());
            case 2 -> Precedence.EMERGENCY;
            case 3 -> Precedence.EMERGENCY_POLL;
            default -> Precedence.ORDINARY;
        };
    }

    private static void write(Output out, Bytes bytes) {
        out.writeVarInt(bytes.size(), true);
        out.writeBytes(bytes.toArray());
    }

    private static Bytes readBytes(PeerInput in) {
        return Bytes.wrap(in.readBytes(in.readCount()));
    }

    private static <T> void writeList(Output out, List<T> list, Consumer<T> element) {
        out.writeVarInt(list.size(), true);
        list.forEach(element);
    }

    private static <T> List<T> readList(PeerInput in, Supplier<T> element) {
        int count = in.readCount();
        List<T> list = new ArrayList<>(count);
        for (int i = 0; i < count; i++) list.add(element.get());
        return list;
    }
}
