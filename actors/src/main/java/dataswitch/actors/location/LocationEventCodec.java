package dataswitch.actors.location;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.cluster.AddressCodec;
import dataswitch.actors.cluster.PeerInput;
import dataswitch.protocol.Bytes;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Encodes events for other nodes. A later release may add kinds of event, and fields at the end of an event. This
 * release skips both.
 */
final class LocationEventCodec {
    private static final int POSITION = 1;
    private static final int GRANT = 2;
    private static final int UPLINK = 3;
    private static final int POLL = 4;
    private static final int CELL_LOAD = 5;
    private static final int SUBSCRIPTION_CHANGED = 6;
    private static final int SUBSCRIPTION_STARTED = 7;
    private static final int CHANNEL_STATE = 8;
    private static final int QUALITY = 9;
    private static final int ANSWER = 10;
    private static final int SERVING_CELL = 11;

    /** Starts the fields of a grant that release 0.1.0 does not have. */
    private static final int WITH_DISTANCE = 1;

    private LocationEventCodec() {}

    static Bytes encode(LocationEvent event) {
        Output out = new Output(128, 4096);
        if (event instanceof PositionRecord positionRecord) {
            out.writeByte(POSITION);
            PositionCodec.write(out, positionRecord);
        } else if (event instanceof GrantedInterval grant) {
            out.writeByte(GRANT);
            AddressCodec.write(out, grant.radio());
            out.writeString(grant.cell());
            IntStream.of(grant.wantedS(), grant.grantedS(), grant.commandedS()).forEach(out::writeInt);
            out.writeLong(grant.commandedMs());
            out.writeBoolean(grant.tooOften());
            out.writeBoolean(grant.dryRun());
            if (!grant.distance().equals(GrantedDistance.NONE)) write(out, grant.distance());
        } else if (event instanceof LocationEvent.Uplink uplink) {
            out.writeByte(UPLINK);
            out.writeString(uplink.cell());
            out.writeDouble(uplink.cost());
        } else if (event instanceof LocationEvent.Poll poll) {
            out.writeByte(POLL);
            AddressCodec.write(out, poll.radio());
            out.writeString(poll.application());
            out.writeBoolean(poll.emergency());
            out.writeBoolean(poll.fast());
            out.writeLong(poll.untilMs());
        } else if (event instanceof LocationEvent.CellLoad load) {
            out.writeByte(CELL_LOAD);
            out.writeString(load.cell());
            DoubleStream.of(load.seen(), load.other(), load.wanted(), load.granted())
                    .forEach(out::writeDouble);
        } else if (event instanceof LocationEvent.SubscriptionChanged changed) {
            out.writeByte(SUBSCRIPTION_CHANGED);
            out.writeString(changed.id());
        } else if (event instanceof LocationEvent.SubscriptionStarted started) {
            out.writeByte(SUBSCRIPTION_STARTED);
            out.writeString(started.id());
        } else if (event instanceof LocationEvent.ChannelState state) {
            out.writeByte(CHANNEL_STATE);
            out.writeString(state.cell());
            DoubleStream.of(state.success(), state.offered(), state.limit()).forEach(out::writeDouble);
            out.writeBoolean(state.braking());
        } else if (event instanceof LocationEvent.Quality quality) {
            write(out, quality);
        } else if (event instanceof LocationEvent.Answer answer) {
            out.writeByte(ANSWER);
            AddressCodec.write(out, answer.radio());
            out.writeBoolean(answer.accepted());
        } else if (event instanceof LocationEvent.ServingCell serving) {
            out.writeByte(SERVING_CELL);
            AddressCodec.write(out, serving.radio());
            out.writeString(serving.cell().orElse(""));
            out.writeLong(serving.toldMs());
        }
        return Bytes.wrap(out.toBytes());
    }

    private static void write(Output out, GrantedDistance distance) {
        out.writeByte(WITH_DISTANCE);
        IntStream.of(distance.wantedM(), distance.grantedM(), distance.commandedM(), distance.minIntervalS())
                .forEach(out::writeInt);
        out.writeString(distance.support().name());
    }

    private static GrantedDistance readDistance(Input in) {
        if (in.end() || in.readByte() != WITH_DISTANCE) return GrantedDistance.NONE;
        return new GrantedDistance(
                in.readInt(),
                in.readInt(),
                in.readInt(),
                in.readInt(),
                GrantedDistance.Support.valueOf(in.readString()));
    }

    private static void write(Output out, LocationEvent.Quality quality) {
        out.writeByte(QUALITY);
        out.writeString(quality.cell());
        out.writeString(quality.application());
        out.writeBoolean(!quality.shares().isEmpty());
        for (Timeliness timeliness : Timeliness.values()) {
            out.writeDouble(quality.shares().getOrDefault(timeliness, 0.0));
        }
        out.writeBoolean(quality.worstRadio().isPresent());
        quality.worstRadio().ifPresent(radio -> AddressCodec.write(out, radio));
        DoubleStream.of(quality.worstSuccess(), quality.errorM(), quality.estimateErrorM())
                .forEach(out::writeDouble);
    }

    private static LocationEvent.Quality readQuality(Input in) {
        String cell = in.readString();
        String application = in.readString();
        boolean hasShares = in.readBoolean();
        Map<Timeliness, Double> shares = new EnumMap<>(Timeliness.class);
        for (Timeliness timeliness : Timeliness.values()) shares.put(timeliness, in.readDouble());
        return new LocationEvent.Quality(
                cell,
                application,
                hasShares ? shares : Map.of(),
                in.readBoolean() ? Optional.of(AddressCodec.read(in)) : Optional.empty(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble());
    }

    /** Empty for a kind from a later release. Throws {@link IllegalArgumentException} for broken bytes. */
    static Optional<LocationEvent> decode(Bytes bytes) {
        try {
            return read(new PeerInput(bytes.toArray()));
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static Optional<LocationEvent> read(Input in) {
        return Optional.ofNullable(
                switch (in.readByte()) {
                    case POSITION -> PositionCodec.read(in);
                    case GRANT ->
                        new GrantedInterval(
                                AddressCodec.read(in),
                                in.readString(),
                                in.readInt(),
                                in.readInt(),
                                in.readInt(),
                                in.readLong(),
                                in.readBoolean(),
                                in.readBoolean(),
                                readDistance(in));
                    case UPLINK -> new LocationEvent.Uplink(in.readString(), in.readDouble());
                    case POLL ->
                        new LocationEvent.Poll(
                                AddressCodec.read(in),
                                in.readString(),
                                in.readBoolean(),
                                in.readBoolean(),
                                in.readLong());
                    case CELL_LOAD ->
                        new LocationEvent.CellLoad(
                                in.readString(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
                    case SUBSCRIPTION_CHANGED -> new LocationEvent.SubscriptionChanged(in.readString());
                    case SUBSCRIPTION_STARTED -> new LocationEvent.SubscriptionStarted(in.readString());
                    case CHANNEL_STATE ->
                        new LocationEvent.ChannelState(
                                in.readString(), in.readDouble(), in.readDouble(), in.readDouble(), in.readBoolean());
                    case QUALITY -> readQuality(in);
                    case ANSWER -> new LocationEvent.Answer(AddressCodec.read(in), in.readBoolean());
                    case SERVING_CELL ->
                        new LocationEvent.ServingCell(
                                AddressCodec.readSubscriber(in),
                                Optional.of(in.readString()).filter(cell -> !cell.isEmpty()),
                                in.readLong());
                    default -> null;
                });
    }
}
