package dataswitch.streams.sms.modem;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the messages in the memory that a modem has selected for reading. */
final class MemoryReader {
    private static final Pattern LISTED = Pattern.compile("\\+CMGL:\\s*(\\d{1,5})\\s*,.*");
    private static final int MAX_SLOTS = 1024;

    /** How many slots are read if the modem tells neither its messages nor its size. */
    private static final int ASSUMED_SLOTS = 50;

    /** A message and its place. */
    record Stored(int slot, ModemPdu pdu) {}

    private final ModemSession session;
    private final Refusals refusals;

    MemoryReader(ModemSession session, Refusals refusals) {
        this.session = session;
        this.refusals = refusals;
    }

    static void tellOfNoListing(Refusals refusals) {
        refusals.add("listing messages (AT+CMGL)", "the link reads each slot in turn");
    }

    /** Returns the messages, oldest first. The modem has told of those in the {@code announced} slots. */
    List<Stored> readAll(Set<Integer> announced) throws IOException {
        ModemSession.Answer listing = session.optional("AT+CMGL=4");
        Map<Integer, ModemPdu> found = new TreeMap<>();
        for (int i = 0; i < listing.lines().size(); i++) {
            Matcher header = LISTED.matcher(listing.lines().get(i));
            if (header.matches()) found.put(Integer.valueOf(header.group(1)), pduAfter(listing.lines(), i));
        }
        // A message is deleted once it is read, so a damaged one gets a second reading.
        for (int slot : List.copyOf(found.keySet())) {
            if (!requireNonNull(found.get(slot)).isDamaged()) continue;
            read(slot).filter(it -> !it.isDamaged()).ifPresent(it -> found.put(slot, it));
        }
        for (int slot : announced) addIfMissing(slot, found);
        // Some modems answer "invalid index" when the memory is empty.
        if (!listing.isOk()
                && !listing.failedWith(ModemError.Cause.EMPTY_SLOT)
                && !listing.failedWith(ModemError.Cause.BUSY)) {
            tellOfNoListing(refusals);
            scan(found);
        }
        return found.entrySet().stream()
                .map(it -> new Stored(it.getKey(), it.getValue()))
                .sorted(Comparator.comparing(it -> it.pdu.time()))
                .toList();
    }

    /** Slots count from 0 on some modems, and from 1 on others. */
    private void scan(Map<Integer, ModemPdu> found) throws IOException {
        Memory memory =
                Memory.current(session).stream().findFirst().orElse(new Memory("", ASSUMED_SLOTS, ASSUMED_SLOTS));
        for (int slot = 0; slot <= Math.min(memory.slots(), MAX_SLOTS) && found.size() < memory.used(); slot++) {
            addIfMissing(slot, found);
        }
    }

    private void addIfMissing(int slot, Map<Integer, ModemPdu> found) throws IOException {
        if (!found.containsKey(slot)) read(slot).ifPresent(it -> found.put(slot, it));
    }

    /** An empty slot is an error on some modems, and a header without a PDU on others. */
    private Optional<ModemPdu> read(int slot) throws IOException {
        List<String> lines = session.optional("AT+CMGR=" + slot).lines();
        return IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).startsWith("+CMGR:"))
                .mapToObj(i -> pduAfter(lines, i))
                .filter(it -> !it.hex().isEmpty())
                .findFirst();
    }

    /** Notices, such as RING, may come between a header and its PDU. */
    private static ModemPdu pduAfter(List<String> lines, int header) {
        return ModemPdu.read(
                lines.get(header),
                lines.subList(header + 1, lines.size()).stream()
                        .takeWhile(line -> !line.startsWith("+CMGL:"))
                        .filter(ModemPdu::startsLikeHex)
                        .findFirst()
                        .orElse(""));
    }
}
