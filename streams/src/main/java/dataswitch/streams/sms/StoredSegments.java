package dataswitch.streams.sms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.ShiftTables;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.link.Reassembly;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The form of a long message's part on disk: the name of its alphabet, a space and its units. If the part has national
 * tables or repairs, they follow the name, as in {@code GSM,1,1,SKIPPED_PART}. The rest of the header has served its
 * purpose.
 */
final class StoredSegments {
    static final Reassembly.Format<Segment> FORMAT =
            new Reassembly.Format<>(segment -> segment.units().size(), StoredSegments::encode, StoredSegments::decode);

    private StoredSegments() {}

    private static Bytes encode(Segment segment) {
        StringBuilder head = new StringBuilder(segment.alphabet().name());
        ShiftTables tables = segment.header().tables();
        if (!tables.equals(ShiftTables.DEFAULT) || !segment.repairs().isEmpty()) {
            head.append(',').append(tables.locking()).append(',').append(tables.single());
            segment.repairs().stream().sorted().forEach(it -> head.append(',').append(it.name()));
        }
        return Bytes.utf8(head + " ").concat(segment.units());
    }

    private static Segment decode(Bytes stored) {
        String head = stored.text(ISO_8859_1).split(" ", 2)[0];
        List<String> fields = List.of(head.split(",", -1));
        ShiftTables tables = fields.size() == 1
                ? ShiftTables.DEFAULT
                : new ShiftTables(Integer.parseInt(fields.get(1)), Integer.parseInt(fields.get(2)));
        return new Segment(
                Alphabet.valueOf(fields.get(0)),
                new UserHeader(Optional.empty(), Optional.empty(), tables, false),
                stored.drop(head.length() + 1),
                fields.stream().skip(3).map(Repair::valueOf).collect(Collectors.toUnmodifiableSet()));
    }
}
