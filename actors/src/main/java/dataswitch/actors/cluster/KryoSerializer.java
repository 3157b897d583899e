package dataswitch.actors.cluster;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.NotSerializableException;
import org.apache.pekko.serialization.SerializerWithStringManifest;

/** Carries the switch's own messages between nodes. The manifest is the version of {@link PeerCodec}'s layout. */
public final class KryoSerializer extends SerializerWithStringManifest {
    private static final int IDENTIFIER = 0x4453_5731;
    private static final String VERSION = "1";
    private static final int FIRST_BUFFER_BYTES = 4096;
    private static final int MAX_BUFFER_BYTES = 1 << 20;

    /** A Kryo is not thread-safe. */
    private static final ThreadLocal<Kryo> KRYO = ThreadLocal.withInitial(PeerCodec::newKryo);

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public String manifest(Object message) {
        return VERSION;
    }

    @Override
    public byte[] toBinary(Object message) {
        Output out = new Output(FIRST_BUFFER_BYTES, MAX_BUFFER_BYTES);
        KRYO.get().writeClassAndObject(out, message);
        return out.toBytes();
    }

    /** Pekko logs and skips a message that is not serializable, where any other exception would end the connection. */
    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        if (!manifest.equals(VERSION)) {
            throw new NotSerializableException("version " + manifest + " is from a later release");
        }
        try {
            Input in = new PeerInput(bytes);
            // Look the class up only by its number. Kryo's own reader would load any class that the bytes name, and
            // would also accept the primitive types.
            int id = in.readVarInt(true) - 2;
            Registration registration =
                    id < PeerCodec.FIRST_ID ? null : KRYO.get().getRegistration(id);
            if (registration == null) throw new NotSerializableException("message " + id + " is unknown");
            Class<?> type = registration.getType();
            return KRYO.get().readObject(in, type);
        } catch (RuntimeException e) {
            throw new NotSerializableException("a message cannot be read: " + e.getMessage());
        }
    }
}
