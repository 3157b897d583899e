package dataswitch.actors.journal;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.Locale;
import java.util.stream.Stream;

/** The hashes under which a block's filter knows what is in the block. They are stored, so they never change. */
final class Tokens {
    /** For a drop whose source is known only to an earlier step. */
    static final int NO_SOURCE = mix(1, 0);

    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

    private Tokens() {}

    static int of(Subscriber subscriber) {
        if (subscriber instanceof IpAddress ip) return mix(2, ip.high() * GOLDEN_RATIO + ip.low());
        if (subscriber instanceof TetraAddress tetra) return mix(3, ((long) tetra.network() << 32) + tetra.ssi());
        return ofText(subscriber.toString());
    }

    /** For any other address, and for the name of an application, a link, a reason or a stage. */
    static int ofText(String text) {
        return mix(4, text.toLowerCase(Locale.ROOT).hashCode());
    }

    static int ofGateway(int gatewayId) {
        return mix(5, gatewayId);
    }

    @SuppressWarnings("EnumOrdinal") // The order of the kinds is part of the format.
    static int of(StepKind kind) {
        return mix(6, kind.ordinal());
    }

    /** Returns each address that the text in a header could be. No gateway has said which service is meant. */
    static Stream<Subscriber> readingsOf(String named) {
        return Stream.of(Service.values()).flatMap(service -> Stream.ofNullable(service.subscriber(Bytes.utf8(named))));
    }

    private static int mix(int family, long value) {
        long hash = (value + family * GOLDEN_RATIO) * GOLDEN_RATIO;
        return (int) (((hash ^ (hash >>> 29)) * GOLDEN_RATIO) >>> 32);
    }
}
