package dataswitch.protocol.tetrapol;

import dataswitch.protocol.Words;

/** How a message is submitted and, towards terminals, how it is delivered. */
public enum RadioService {
    STANDARD(Towards.SERVER, 0b0000),
    FAST(Towards.SERVER, 0b0100),
    /** The specification gives both services the same code. */
    DATAGRAM_OR_POLLING(Towards.SERVER, 0b1111),
    STANDARD_CONNECTED(Towards.TERMINALS, 0b0000),
    STANDARD_UNANNOUNCED(Towards.TERMINALS, 0b0001),
    STANDARD_ANNOUNCED(Towards.TERMINALS, 0b0010),
    FAST_CONNECTED(Towards.TERMINALS, 0b0100),
    FAST_UNANNOUNCED(Towards.TERMINALS, 0b0101),
    FAST_ANNOUNCED(Towards.TERMINALS, 0b0110),
    DATAGRAM_UNANNOUNCED(Towards.TERMINALS, 0b1101),
    DATAGRAM_ANNOUNCED(Towards.TERMINALS, 0b1110),
    DATAGRAM_MULTI_CHANNEL(Towards.TERMINALS, 0b1111),
    UNKNOWN(Towards.SERVER, -1);

    /** The direction of a message. Each direction has its own table of codes. */
    public enum Towards {
        SERVER,
        TERMINALS
    }

    private final Towards table;
    private final int code;

    RadioService(Towards table, int code) {
        this.table = table;
        this.code = code;
    }

    /** {@code code} has b10 as its highest bit and b13 as its lowest. */
    public static RadioService of(Towards table, int code) {
        for (RadioService service : values()) {
            if (service.table == table && service.code == code) return service;
        }
        return UNKNOWN;
    }

    public boolean isIn(Towards other) {
        return table == other || this == UNKNOWN;
    }

    public int code() {
        return code;
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
