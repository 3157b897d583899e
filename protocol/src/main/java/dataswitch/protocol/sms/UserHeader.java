package dataswitch.protocol.sms;

import dataswitch.protocol.Bytes;
import java.util.Map;
import java.util.Optional;

/**
 * The elements of a user data header that the switch uses.
 *
 * @param tables only read, since the switch sends other languages in UCS-2
 * @param isDamaged whether an element was left out because it could not be read
 */
public record UserHeader(Optional<Part> part, Optional<Ports> ports, ShiftTables tables, boolean isDamaged) {
    public static final UserHeader NONE = new UserHeader(Optional.empty(), Optional.empty());

    private static final UserHeader UNREADABLE =
            new UserHeader(Optional.empty(), Optional.empty(), ShiftTables.DEFAULT, true);
    private static final int SINGLE_SHIFT = 0x24;
    private static final int LOCKING_SHIFT = 0x25;

    /** The size of each element that we read, by its identifier. */
    private static final Map<Integer, Integer> SIZES =
            Map.of(0, 3, 8, 4, 4, 2, 5, 4, SINGLE_SHIFT, 1, LOCKING_SHIFT, 1);

    public UserHeader(Optional<Part> part, Optional<Ports> ports) {
        this(part, ports, ShiftTables.DEFAULT, false);
    }

    /** One part of a long message. {@code number} counts from 1. */
    public record Part(int reference, int total, int number) {
        /** The standard says to ignore an element whose numbering is not valid. */
        public boolean isValid() {
            return number >= 1 && number <= total;
        }
    }

    /** SMS application ports. */
    public record Ports(int destination, int source) {}

    /** Returns the size in bytes of the header at the start of this user data. */
    public static int sizeAt(Bytes userData) {
        if (userData.isEmpty() || userData.at(0) >= userData.size()) {
            throw new IllegalArgumentException("the user data header is cut short");
        }
        return 1 + userData.at(0);
    }

    /** Reads the header at the start of this user data. Unknown and damaged elements are skipped. */
    public static UserHeader decode(Bytes userData) {
        Optional<Part> part = Optional.empty();
        Optional<Ports> ports = Optional.empty();
        ShiftTables tables = ShiftTables.DEFAULT;
        boolean isDamaged = false;
        Bytes rest = userData.slice(1, sizeAt(userData));
        for (; rest.size() >= 2 && rest.size() >= 2 + rest.at(1); rest = rest.drop(2 + rest.at(1))) {
            int id = rest.at(0);
            int width = id == 0 || id == 4 ? 1 : 2;
            if (SIZES.getOrDefault(id, rest.at(1)) != rest.at(1)) {
                isDamaged = true;
            } else if (id == 0 || id == 8) {
                part = Optional.of(new Part(rest.number(2, width), rest.at(2 + width), rest.at(3 + width)))
                        .filter(Part::isValid);
                isDamaged |= part.isEmpty();
            } else if (id == 4 || id == 5) {
                ports = Optional.of(new Ports(rest.number(2, width), rest.number(2 + width, width)));
            } else if (id == LOCKING_SHIFT) {
                tables = new ShiftTables(rest.at(2), tables.single());
            } else if (id == SINGLE_SHIFT) {
                tables = new ShiftTables(tables.locking(), rest.at(2));
            }
        }
        return new UserHeader(part, ports, tables, isDamaged || !rest.isEmpty());
    }

    /** A header and the number of bytes that it takes. */
    record Found(UserHeader header, int size) {}

    /** If the header would be longer than the data, the flag that announces it is taken to be wrong. */
    static Found find(boolean isAnnounced, Bytes userData) {
        if (!isAnnounced) return new Found(NONE, 0);
        if (userData.size() > 1 && userData.at(0) >= userData.size()) return new Found(UNREADABLE, 0);
        return new Found(decode(userData), sizeAt(userData));
    }

    /** Returns the header with its length byte, or no bytes if it has no elements. */
    public Bytes encode() {
        Bytes elements = ports.map(it -> Bytes.of(5, 4, it.destination >> 8, it.destination, it.source >> 8, it.source))
                .orElse(Bytes.EMPTY)
                .concat(part.map(it -> Bytes.of(0, 3, it.reference, it.total, it.number))
                        .orElse(Bytes.EMPTY));
        return elements.isEmpty() ? elements : Bytes.of(elements.size()).concat(elements);
    }
}
