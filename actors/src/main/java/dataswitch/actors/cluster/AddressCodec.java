package dataswitch.actors.cluster;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.protocol.Address;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;

/**
 * Writes and reads an address in messages between nodes and in stored blocks:
 * the code of its {@link AddressKind}, the subscriber, and the
 * gateway identifier. IP and TETRA subscribers are written as numbers, and every other kind as text.
 */
public final class AddressCodec {

    private AddressCodec() {}

    public static void write(Output out, Address address) {
        write(out, address.subscriber());
        out.writeVarInt(address.port(), true);
    }

    public static void write(Output out, Subscriber subscriber) {
        if (subscriber instanceof TetraAddress tetra) {
            out.writeByte(AddressKind.TETRA.code());
            out.writeInt(tetra.network());
            out.writeInt(tetra.ssi());
        } else if (subscriber instanceof IpAddress ip && ip.isV4()) {
            out.writeByte(AddressKind.IP.code());
            out.writeInt((int) ip.low());
        } else if (subscriber instanceof IpAddress ip) {
            out.writeByte(AddressKind.IPV6_CODE);
            out.writeLong(ip.high());
            out.writeLong(ip.low());
        } else {
            out.writeByte(AddressKind.of(subscriber).code());
            out.writeString(subscriber.toString());
        }
    }

    public static Address read(Input in) {
        Subscriber subscriber = readSubscriber(in);
        int port = in.readVarInt(true);
        if (port < 0 || port > Address.MAX_PORT) throw new KryoException("no such port");
        return new Address(subscriber, port);
    }

    public static Subscriber readSubscriber(Input in) {
        int code = in.readByte();
        AddressKind kind = AddressKind.ofCode(code);
        if (kind == null) throw new KryoException("unknown kind of address");
        if (kind == AddressKind.TETRA) return new TetraAddress(in.readInt(), in.readInt());
        if (kind == AddressKind.IP) {
            return code == AddressKind.IPV6_CODE
                    ? new IpAddress(in.readLong(), in.readLong())
                    : IpAddress.v4(in.readInt());
        }
        String text = in.readString();
        Subscriber subscriber = text == null ? null : kind.restoreTrusted(text);
        if (subscriber == null) throw new KryoException("invalid address");
        return subscriber;
    }
}
