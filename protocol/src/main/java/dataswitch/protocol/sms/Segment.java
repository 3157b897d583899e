package dataswitch.protocol.sms;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Repair;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The content of one short message, and the repairs that were needed to take the message apart. */
public record Segment(Alphabet alphabet, UserHeader header, Bytes units, Set<Repair> repairs) {
    private static final int USER_DATA_BYTES = 140;
    private static final int ESCAPE = 0x1B;

    public Segment(Alphabet alphabet, UserHeader header, Bytes units) {
        this(alphabet, header, units, header.isDamaged() ? Set.of(Repair.SKIPPED_PART) : Set.of());
    }

    /** Returns this segment with these repairs as well as its own. */
    public Segment withRepairs(Set<Repair> more) {
        if (more.isEmpty()) return this;
        Set<Repair> all = new HashSet<>(repairs);
        all.addAll(more);
        return new Segment(alphabet, header, units, Set.copyOf(all));
    }

    /** Takes a part's number and the ports from outside the user data, unless the header has its own. */
    public Segment withDefaults(Optional<UserHeader.Part> part, Optional<UserHeader.Ports> ports) {
        UserHeader merged = new UserHeader(
                header.part().or(() -> part), header.ports().or(() -> ports), header.tables(), header.isDamaged());
        return new Segment(alphabet, merged, units, repairs);
    }

    /**
     * Returns a whole text as one segment. It uses the GSM alphabet if both that alphabet and {@code alsoIn} have all
     * the characters, and otherwise UCS-2.
     */
    public static Segment ofText(String text, Alphabet alsoIn, Optional<UserHeader.Ports> ports) {
        Bytes septets = alsoIn.units(text) == null ? null : Alphabet.GSM.units(text);
        UserHeader header = new UserHeader(Optional.empty(), ports);
        return septets != null
                ? new Segment(Alphabet.GSM, header, septets)
                : new Segment(Alphabet.UCS_2, header, requireNonNull(Alphabet.UCS_2.units(text)));
    }

    /** Returns this segment if it fits in one message, or else its parts. No part ends inside a character. */
    public List<Segment> split(int reference) {
        if (units.size() <= capacity(header)) return List.of(this);
        int capacity = capacity(new UserHeader(Optional.of(new UserHeader.Part(0, 0, 0)), header.ports()));
        List<Bytes> slices = new ArrayList<>();
        for (Bytes rest = units;
                !rest.isEmpty();
                rest = rest.drop(slices.get(slices.size() - 1).size())) {
            slices.add(rest.slice(0, rest.size() <= capacity ? rest.size() : wholeCharacters(rest, capacity)));
        }
        return IntStream.range(0, slices.size())
                .mapToObj(i -> new Segment(
                        alphabet,
                        new UserHeader(
                                Optional.of(new UserHeader.Part(reference, slices.size(), i + 1)), header.ports()),
                        slices.get(i)))
                .toList();
    }

    private int capacity(UserHeader with) {
        int bytes = USER_DATA_BYTES - with.encode().size();
        return alphabet == Alphabet.GSM ? bytes * 8 / 7 : alphabet == Alphabet.UCS_2 ? bytes / 2 * 2 : bytes;
    }

    private int wholeCharacters(Bytes rest, int capacity) {
        if (alphabet == Alphabet.GSM && rest.at(capacity - 1) == ESCAPE) return capacity - 1;
        return alphabet == Alphabet.UCS_2 && Character.isHighSurrogate((char) rest.number(capacity - 2, 2))
                ? capacity - 2
                : capacity;
    }

    /** Reads user data in which GSM text has one septet in each byte. */
    public static Segment read(Alphabet alphabet, boolean hasHeader, Bytes userData) {
        UserHeader.Found found = UserHeader.find(hasHeader, userData);
        return new Segment(alphabet, found.header(), userData.drop(found.size()));
    }

    /**
     * Reads user data in which GSM text is packed. {@code length} is in septets for GSM text, and otherwise in bytes.
     * Data that is shorter is read as far as it goes. Throws {@link IllegalArgumentException} if no content is left.
     */
    public static Segment unpack(Alphabet alphabet, boolean hasHeader, Bytes userData, int length) {
        boolean packed = alphabet == Alphabet.GSM;
        int end = Math.min(length, packed ? userData.size() * 8 / 7 : userData.size());
        // A stored message may be followed by padding.
        Bytes data = userData.slice(0, packed ? (7 * end + 7) / 8 : end);
        UserHeader.Found found = UserHeader.find(hasHeader && length > 0, data);
        int start = Math.min(end, packed ? septetsFor(found.size()) : found.size());
        if (end < length && start == end) {
            throw new IllegalArgumentException("the user data is shorter than its length says");
        }
        Segment read = new Segment(alphabet, found.header(), packed ? Gsm7.unpack(data, start, end) : data.drop(start));
        return end < length ? read.withRepairs(Set.of(Repair.SKIPPED_PART)) : read;
    }

    /** Returns the user data with its header. GSM text is packed. */
    public Bytes pack() {
        Bytes start = header.encode();
        if (alphabet != Alphabet.GSM) return start.concat(units);
        Bytes filler = Bytes.wrap(new byte[septetsFor(start.size())]);
        return start.concat(Gsm7.pack(filler.concat(units)).drop(start.size()));
    }

    /** Returns the length of the result of {@link #pack}, in the units that {@link #unpack} takes. */
    public int packedLength() {
        int headerBytes = header.encode().size();
        return units.size() + (alphabet == Alphabet.GSM ? septetsFor(headerBytes) : headerBytes);
    }

    private static int septetsFor(int bytes) {
        return (8 * bytes + 6) / 7;
    }
}
