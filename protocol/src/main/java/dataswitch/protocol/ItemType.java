package dataswitch.protocol;

import java.util.List;

/**
 * What a client finds in its inbox. A client gets no source header, so a copy for a client has its type in the
 * header's place. That mark is stored, and never changes.
 */
public enum ItemType {
    /** The body is the sender's own. The body of every other type is a JSON object. */
    TELEGRAM(""),
    RECEIPT("receipt"),
    POSITION("position"),
    EVENT("event");

    private static final List<ItemType> ALL = List.of(values());

    @SuppressWarnings("ImmutableEnumChecker") // Bytes never change.
    private final Bytes header;

    ItemType(String header) {
        this.header = Bytes.utf8(header);
    }

    public Bytes header() {
        return header;
    }

    /** Any other header is a source header, from a time when the gateway had another service. */
    public static ItemType ofHeader(Bytes header) {
        for (ItemType type : ALL) {
            if (type.header.equals(header)) return type;
        }
        return TELEGRAM;
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
