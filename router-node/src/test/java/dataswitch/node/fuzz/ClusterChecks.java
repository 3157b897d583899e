package dataswitch.node.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dataswitch.actors.cluster.KryoSerializer;
import dataswitch.protocol.Bytes;
import java.io.NotSerializableException;

/** Checks the parser of what another node can send. */
final class ClusterChecks {
    private static final KryoSerializer KRYO = new KryoSerializer();

    private ClusterChecks() {}

    static void message(Bytes input) throws NotSerializableException {
        Object message;
        try {
            message = KRYO.fromBinary(input.toArray(), "1");
        } catch (NotSerializableException refused) {
            return;
        }
        assertEquals(message, KRYO.fromBinary(KRYO.toBinary(message), "1"));
    }
}
