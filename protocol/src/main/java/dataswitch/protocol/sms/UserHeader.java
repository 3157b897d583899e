package dataswitch.protocol.sms;

import dataswitch.protocol.Bytes;
import java.util.Optional;

/** The elements of a user data header that the switch uses. */
public record UserHeader(Optional<Part> part, Optional<Ports> ports) {
    public static final UserHeader NONE = new UserHeader(Optional.empty(), Optional.empty());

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

    /** Reads the header at the start of this user data. Unknown elements are skipped. */
    public static UserHeader decode(Bytes userData) {
        Optional<Part> part = Optional.empty();
        Optional<Ports> ports = Optional.empty();
        for (Bytes rest = userData.slice(1, sizeAt(userData)); !rest.isEmpty(); rest = rest.drop(2 + rest.at(1))) {
            if (rest.size() < 2 || rest.size() < 2 + rest.at(1)) {
                throw new IllegalArgumentException("an element overruns the user data header");
            }
            int id = rest.at(0);
            int width = id == 0 || id == 4 ? 1 : 2;
            if ((id == 0 || id == 8) && rest.at(1) == width + 2) {
                part = Optional.of(new Part(rest.number(2, width), rest.at(2 + width), rest.at(3 + width)))
                        .filter(Part::isValid);
            } else if ((id == 4 || id == 5) && rest.at(1) == 2 * width) {
                ports = Optional.of(new Ports(rest.number(2, width), rest.number(2 + width, width)));
            }
        }
        return new UserHeader(part, ports);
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
