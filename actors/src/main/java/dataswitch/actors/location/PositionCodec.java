package dataswitch.actors.location;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.cluster.AddressCodec;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.Reason;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** The bytes of one report. Other nodes and the stored history both hold this layout, so it never changes. */
final class PositionCodec {
    private PositionCodec() {}

    static void write(Output out, PositionRecord positionRecord) {
        out.writeString(positionRecord.radio().application());
        out.writeString(positionRecord.radio().name());
        AddressCodec.write(out, positionRecord.source());
        out.writeLong(positionRecord.receivedMs());
        out.writeLong(positionRecord.timeMs());
        out.writeBoolean(positionRecord.fix().isPresent());
        positionRecord.fix().ifPresent(fix -> {
            out.writeDouble(fix.position().latitude());
            out.writeDouble(fix.position().longitude());
            write(out, fix.radiusM());
            write(out, fix.altitudeM());
            write(out, fix.speedKmh());
            write(out, fix.headingDeg());
        });
        out.writeVarInt(positionRecord.reason().code(), false);
        out.writeByte(positionRecord.ignition().letter());
        out.writeBoolean(positionRecord.coarse());
    }

    private static void write(Output out, OptionalDouble value) {
        out.writeBoolean(value.isPresent());
        if (value.isPresent()) out.writeDouble(value.getAsDouble());
    }

    static PositionRecord read(Input in) {
        Supplier<OptionalDouble> value =
                () -> in.readBoolean() ? OptionalDouble.of(in.readDouble()) : OptionalDouble.empty();
        return new PositionRecord(
                new RadioId(in.readString(), in.readString()),
                AddressCodec.read(in),
                in.readLong(),
                in.readLong(),
                in.readBoolean()
                        ? Optional.of(new Fix(
                                new Position(in.readDouble(), in.readDouble()),
                                value.get(),
                                value.get(),
                                value.get(),
                                value.get()))
                        : Optional.empty(),
                new Reason(in.readVarInt(false)),
                Ignition.ofLetter(String.valueOf((char) in.readByte())).orElse(Ignition.UNKNOWN),
                in.readBoolean());
    }
}
