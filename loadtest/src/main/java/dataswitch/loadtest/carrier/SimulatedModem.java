package dataswitch.loadtest.carrier;

import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.tetra.Pty;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Simulates a GSM modem on a pseudo-terminal. Its SIM holds five messages, and further messages wait in the simulated
 * network.
 */
public final class SimulatedModem implements AutoCloseable {
    private static final int SIM_SLOTS = 5;
    private static final int MAX_IN_NETWORK = 10_000;
    private static final String TIME = "62301001510000";
    private static final String NO_INDICATIONS = "0,0,0,0,0";
    private static final Map<String, String> FACTS = Map.of(
            "AT+CGMI", "dataswitch",
            "AT+CGMM", "simulated modem",
            "AT+CSQ", "+CSQ: 20,99",
            "AT+CNMI=?", "+CNMI: (0-2),(0,1),(0),(0-2),(0,1)",
            "AT+CPMS=?", "+CPMS: (\"SM\",\"ME\"),(\"SM\",\"ME\"),(\"SM\",\"ME\")");
    private static final String OK = "\r\nOK\r\n";

    private final Pty pty;
    private final Phones phones;
    private final NavigableMap<Integer, String> sim = new TreeMap<>();
    private final Queue<String> inNetwork = new ArrayDeque<>();
    private final StringBuilder typed = new StringBuilder();
    private String pin;
    private String memory = "SM";
    private String selected = "SM";
    private String receiving = "SM";
    private String indications = NO_INDICATIONS;
    private Function<String, Optional<String>> dialect = command -> Optional.empty();
    private boolean simHasSlots = true;
    private int pinTries;
    private boolean echo = true;

    private boolean registered = true;
    private int awaitedBytes = -1;
    private int reference;

    private SimulatedModem(Pty pty, String pin, Consumer<ReceivedMessage> onMessage) {
        this.pty = pty;
        this.pin = pin;
        this.phones = new Phones(onMessage);
    }

    /** {@code pin} is empty for a SIM that needs no PIN. */
    public static SimulatedModem start(Path device, String pin, Consumer<ReceivedMessage> onMessage)
            throws IOException {
        SimulatedModem modem = new SimulatedModem(new Pty(device), pin, onMessage);
        ThreadedServer.inBackground(() -> {
            while (!modem.pty.isClosed()) modem.pty.read(50).chars().forEach(modem::type);
        });
        return modem;
    }

    /** Sends a text to the modem from a phone with an international number. */
    public void send(String from, String text) {
        send(from, Bytes.utf8(text));
    }

    /** Sends content to the modem. Content that is not UTF-8 is sent as a binary message. */
    public void send(String from, Bytes content) {
        for (Phones.Part part : phones.encode(content)) {
            int start = part.coding() == Phones.GSM
                    ? (8 * part.header().size() + 6) / 7
                    : part.header().size();
            arrive("00" + (part.header().isEmpty() ? "04" : "44") + address(from)
                    + Bytes.of(0, part.coding()).toHex() + TIME
                    + Bytes.of(start + part.data().size()).toHex()
                    + part.header()
                            .concat(part.coding() == Phones.GSM ? packed(part, start) : part.data())
                            .toHex());
        }
    }

    /** Delivers any PDU, given in hex, from the network to the modem. */
    public synchronized void arrive(String hex) {
        if (inNetwork.size() < MAX_IN_NETWORK) inNetwork.add(hex);
        store();
    }

    /** Makes the modem store messages in this memory whatever {@code AT+CPMS} selects, as some modems do. */
    public synchronized void storeIn(String name) {
        memory = name;
    }

    /** Gives the modem an eSIM. Messages then wait in the network until {@code AT+CPMS} has them go to ME. */
    public synchronized void removeSimSlots() {
        simHasSlots = false;
        memory = "ME";
    }

    /** The function sees each command first. If it returns lines, they are the whole answer. */
    public synchronized void speak(Function<String, Optional<String>> answers) {
        dialect = answers;
    }

    /** Writes lines that the host has not asked for. */
    public synchronized void say(String lines) {
        pty.write(framed(lines));
    }

    public synchronized void coverage(boolean on) {
        registered = on;
    }

    /** Resets the modem's settings. Nothing on the serial port shows that this has happened. */
    public synchronized void reboot() {
        echo = true;
        indications = NO_INDICATIONS;
    }

    public synchronized int stored() {
        return sim.size() + inNetwork.size();
    }

    public synchronized int pinTries() {
        return pinTries;
    }

    private void store() {
        if (slotsOf(receiving) == 0) return;
        for (int slot = 1; slot <= SIM_SLOTS && !inNetwork.isEmpty(); slot++) {
            if (sim.containsKey(slot)) continue;
            sim.put(slot, inNetwork.remove());
            if (indications.matches("[^0],1.*")) pty.write("\r\n+CMTI: \"" + memory + "\"," + slot + "\r\n");
        }
    }

    private synchronized void type(int c) {
        if (echo) pty.write(String.valueOf((char) c));
        if (c != 0x1B && c != (awaitedBytes < 0 ? '\r' : 0x1A)) {
            if (typed.length() < 1000) typed.append((char) c);
            return;
        }
        String line = typed.toString().strip();
        int awaited = awaitedBytes;
        typed.setLength(0);
        awaitedBytes = -1;
        pty.write(c == 0x1B ? awaited < 0 ? "" : OK : awaited < 0 ? command(line) : submit(line, awaited));
    }

    private int slotsOf(String name) {
        return simHasSlots || !name.equals("SM") ? SIM_SLOTS : 0;
    }

    private String stateOf(String name) {
        return "\"" + name + "\"," + (name.equals(memory) ? sim.size() : 0) + "," + slotsOf(name);
    }

    private static String framed(String lines) {
        return "\r\n" + lines.replace("\n", "\r\n") + "\r\n";
    }

    private String command(String line) {
        Optional<String> special = dialect.apply(line);
        if (special.isPresent()) return framed(special.get());
        if (FACTS.containsKey(line)) return framed(FACTS.get(line)) + OK;
        String argument = line.substring(line.indexOf('=') + 1);
        if (line.equals("ATE0")) echo = false;
        if (line.startsWith("AT+CNMI=")) indications = argument;
        if (line.equals("AT+CNMI?")) return framed("+CNMI: " + indications) + OK;
        if (line.equals("AT+CPIN?")) return "\r\n+CPIN: " + (pin.isEmpty() ? "READY" : "SIM PIN") + "\r\n" + OK;
        if (line.startsWith("AT+CPIN=")) {
            pinTries++;
            if (argument.equals("\"" + pin + "\"")) pin = "";
            return pin.isEmpty() ? OK : "\r\n+CME ERROR: 16\r\n";
        }
        if (line.equals("AT+CREG?")) return "\r\n+CREG: 0," + (registered ? 1 : 2) + "\r\n" + OK;
        if (line.equals("AT+CPMS?")) {
            return framed("+CPMS: " + String.join(",", stateOf(selected), stateOf(receiving), stateOf(receiving))) + OK;
        }
        if (line.startsWith("AT+CPMS=")) {
            String[] names = argument.replace("\"", "").split(",", -1);
            selected = names[0];
            if (names.length == 3) receiving = names[2];
            store();
        }
        if (line.matches("AT\\+CMGR=\\d{1,3}")) {
            String pdu = selected.equals(memory) ? sim.get(Integer.valueOf(argument)) : null;
            return pdu == null
                    ? framed("+CMS ERROR: 321")
                    : framed("+CMGR: 0,," + (pdu.length() / 2 - 1) + "\n" + pdu) + OK;
        }
        if (line.equals("AT+CMGL=4") && selected.equals(memory)) {
            return sim.entrySet().stream()
                            .map(it -> "\r\n+CMGL: " + it.getKey() + ",0,,"
                                    + (it.getValue().length() / 2 - 1) + "\r\n" + it.getValue())
                            .collect(joining())
                    + "\r\n" + OK;
        }
        if (line.matches("AT\\+CMGD=\\d{1,3}")) {
            sim.remove(Integer.valueOf(argument));
            store();
        }
        if (!line.matches("AT\\+CMGS=\\d{1,3}")) return line.startsWith("AT") ? OK : "\r\nERROR\r\n";
        awaitedBytes = Integer.parseInt(argument);
        return "\r\n> ";
    }

    private String submit(String hex, int declaredBytes) {
        if (!registered) return "\r\n+CMS ERROR: 331\r\n";
        if (!hex.matches("00\\p{XDigit}{14,}") || hex.length() != 2 * declaredBytes + 2) {
            return "\r\n+CMS ERROR: 304\r\n";
        }
        Bytes pdu = Bytes.hex(hex);
        int end = 5 + (pdu.at(3) + 1) / 2;
        Bytes data = pdu.drop(end + 3);
        Bytes header = data.slice(0, (pdu.at(1) & 0x40) == 0 ? 0 : 1 + data.at(0));
        int coding = pdu.at(end + 1);
        phones.receive(
                "modem",
                swapped(pdu.slice(5, end).toHex()).replace("F", ""),
                new Phones.Part(
                        coding,
                        header,
                        coding == Phones.GSM
                                ? unpacked(data, (8 * header.size() + 6) / 7, pdu.at(end + 2))
                                : data.drop(header.size())));
        reference = (reference + 1) % 256;
        // The status report is announced before the send is answered, as can happen with a real modem.
        if ((pdu.at(1) & 0x20) != 0) {
            arrive("0006" + Bytes.of(reference).concat(pdu.slice(3, end)).toHex() + TIME + TIME + "00");
        }
        return "\r\n+CMGS: " + reference + "\r\n" + OK;
    }

    private static Bytes packed(Phones.Part part, int start) {
        BitSet bits = new BitSet();
        for (int i = 0; i < 7 * part.data().size(); i++) {
            bits.set(7 * start + i, ((part.data().at(i / 7) >> (i % 7)) & 1) == 1);
        }
        return Bytes.wrap(Arrays.copyOf(
                        bits.toByteArray(), (7 * (start + part.data().size()) + 7) / 8))
                .drop(part.header().size());
    }

    private static Bytes unpacked(Bytes data, int start, int end) {
        BitSet bits = BitSet.valueOf(data.toArray());
        return Bytes.of(IntStream.range(start, end)
                .map(i ->
                        bits.get(7 * i, 7 * i + 7).stream().map(bit -> 1 << bit).sum())
                .toArray());
    }

    private static String address(String digits) {
        return Bytes.of(digits.length(), 0x91).toHex() + swapped(digits + "F".repeat(digits.length() % 2));
    }

    private static String swapped(String digits) {
        return digits.replaceAll("(.)(.)", "$2$1");
    }

    @Override
    public void close() throws IOException {
        pty.close();
    }
}
