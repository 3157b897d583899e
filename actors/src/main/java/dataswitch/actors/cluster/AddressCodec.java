package dataswitch.actors.cluster;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;

/** The bytes of an address between nodes. */
public final class AddressCodec {
    private static final int IPV4 = 0;
    private static final int IPV6 = 1;
    private static final int TETRA = 2;

    private AddressCodec() {}

    public static void write(Output out, Address address) {
        if (address.subscriber() instanceof TetraAddress tetra) {
            out.writeByte(TETRA);
            out.writeInt(tetra.network());
            out.writeInt(tetra.ssi());
        } else if (address.subscriber() instanceof IpAddress ip && ip.isV4()) {
            out.writeByte(IPV4);
            out.writeInt((int) ip.low());
        } else {
            out.writeByte(IPV6);
            out.writeLong(((IpAddress) address.subscriber()).high());
            out.writeLong(((IpAddress) address.subscriber()).low());
        }
        out.writeVarInt(address.port(), true);
    }

    public static Address read(Input in) {
        Subscriber subscriber = switch (in.readByte()) {
            case IPV4 -> IpAddress.v4(in.readInt());
            case IPV6 -> new IpAddress(in.readLong(), in.readLong());
            case TETRA -> new TetraAddress(in.readInt(), in.readInt());
            default -> throw new KryoException("unknown kind of address");
        };
        int port = in.readVarInt(true);
        if (port < 0 || port > Address.MAX_PORT) throw new KryoException("no such port");
        return new Address(subscriber, port);
    }
}
