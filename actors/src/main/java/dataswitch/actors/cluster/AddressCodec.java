package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.protocol.Address;
import dataswitch.protocol.Imei;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;

/** The bytes of an address between nodes. */
public final class AddressCodec {
    private static final int IPV4 = 0;
    private static final int IPV6 = 1;
    private static final int TETRA = 2;
    private static final int MSISDN = 3;
    private static final int IMEI = 4;
    private static final int MAILBOX = 5;

    private AddressCodec() {}

    public static void write(Output out, Address address) {
        if (address.subscriber() instanceof TetraAddress tetra) {
            out.writeByte(TETRA);
            out.writeInt(tetra.network());
            out.writeInt(tetra.ssi());
        } else if (address.subscriber() instanceof IpAddress ip && ip.isV4()) {
            out.writeByte(IPV4);
            out.writeInt((int) ip.low());
        } else if (address.subscriber() instanceof IpAddress ip) {
            out.writeByte(IPV6);
            out.writeLong(ip.high());
            out.writeLong(ip.low());
        } else {
            out.writeByte(
                    address.subscriber() instanceof Msisdn
                            ? MSISDN
                            : address.subscriber() instanceof Imei ? IMEI : MAILBOX);
            out.writeString(address.subscriber().toString());
        }
        out.writeVarInt(address.port(), true);
    }

    public static Address read(Input in) {
        Subscriber subscriber = switch (in.readByte()) {
            case IPV4 -> IpAddress.v4(in.readInt());
            case IPV6 -> new IpAddress(in.readLong(), in.readLong());
            case TETRA -> new TetraAddress(in.readInt(), in.readInt());
            case MSISDN -> new Msisdn(in.readString());
            case IMEI -> new Imei(in.readString());
            case MAILBOX -> requireNonNull(Mailbox.parse(in.readString()));
            default -> throw new KryoException("unknown kind of address");
        };
        int port = in.readVarInt(true);
        if (port < 0 || port > Address.MAX_PORT) throw new KryoException("no such port");
        return new Address(subscriber, port);
    }
}
