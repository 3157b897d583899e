package dataswitch.streams.sms.modem;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LruMap;
import dataswitch.streams.sms.OutgoingSms;
import dataswitch.streams.sms.SmsInbox;
import dataswitch.streams.sms.SmsReceipts;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * SMS through a modem. The modem stores what it receives, and a message is deleted only after its gateway has accepted
 * it.
 */
public final class ModemCarrier implements Carrier, ModemSession.Listener {
    private static final Pattern LISTED = Pattern.compile("\\+CMGL:\\s*(\\d{1,5}),.*");
    private static final int MAX_MEMORIES = 8;
    private static final long OUTAGE_PROBE_NS = SECONDS.toNanos(2);

    /**
     * The error codes for network out of order, temporary failure, congestion, no resources, SIM busy and no service.
     */
    private static final Set<String> TEMPORARY_ERRORS = Set.of("38", "41", "42", "47", "314", "331");

    /** The values to try for {@code AT+CNMI}: first those with status reports, then those without. */
    private static final List<String> INDICATIONS = List.of("2,1,0,2,0", "2,1,0,1,0", "2,1,0,0,0", "1,1,0,0,0");

    private record StoredMessage(
            int index, String hex, @Nullable SmsPdu pdu, String decodeError) {
        Instant time() {
            return pdu instanceof SmsPdu.Deliver message ? message.time().orElse(Instant.MAX) : Instant.MAX;
        }

        String sender() {
            return pdu instanceof SmsPdu.Deliver message ? message.source().toString() : "";
        }
    }

    private final AttachedGateways gateways;
    private final LinkDriver.Context context;
    private final SmsInbox inbox;
    private final SmsReceipts receipts;
    private final Set<String> memories = new LinkedHashSet<>();
    private final Set<String> memoriesToRead = new LinkedHashSet<>();

    /** Messages that were processed but may still be in the modem. They must not be processed twice. */
    private final LruMap<String, Boolean> undeleted = new LruMap<>(1024);

    private ModemSettings settings;
    private @Nullable ModemSession session;
    private @Nullable Secret refusedPin;
    private @Nullable String outage;
    private int longReference = ThreadLocalRandom.current().nextInt(256);
    private long nextReadNs;

    public ModemCarrier(ModemSettings settings, AttachedGateways gateways) {
        this.settings = settings;
        this.gateways = gateways;
        this.context = gateways.context();
        this.inbox = new SmsInbox(gateways, () -> this.settings.times().reassembly());
        this.receipts = new SmsReceipts(context.observer(), false);
    }

    @Override
    public void connect(LinkSettings newSettings) throws IOException {
        settings = (ModemSettings) newSettings;
        ModemSession opened = new ModemSession(settings, context, this);
        session = opened;
        opened.ping();
        opened.command("ATE0");
        opened.command("AT+CMEE=1");
        unlockSim();
        require("AT+CMGF=0");
        // With service 1, we would have to acknowledge each message that the modem delivers without storing it.
        opened.command("AT+CSMS=0");
        if (opened.command("AT+CPMS=\"SM\",\"SM\",\"SM\"").failure().isPresent()) require("AT+CPMS=\"SM\"");
        for (String indications : INDICATIONS) {
            if (opened.command("AT+CNMI=" + indications).failure().isEmpty()) break;
        }
        for (int i = 0; i < settings.startup().size(); i++) {
            // The error gives only the command's number, because the command may contain a PIN.
            if (opened.command(settings.startup().get(i).reveal()).failure().isPresent()) {
                throw new IOException("the modem refuses startup command " + (i + 1));
            }
        }
        memories.add("SM");
        nextReadNs = context.nowNs();
    }

    /** Three wrong tries would lock the SIM, so a PIN that has failed is never tried again. */
    private void unlockSim() throws IOException {
        ModemSession.Answer answer = session().command("AT+CPIN?");
        String state = answer.after("+CPIN:").orElse(answer.failure().orElse("READY"));
        if (state.equals("READY")) return;
        if (!state.equals("SIM PIN")) {
            throw new IOException("the SIM is missing or blocked: " + Texts.printable(Bytes.utf8(state)));
        }
        Secret pin = settings.pin().orElseThrow(() -> new IOException("the SIM wants a PIN; set pin"));
        boolean refusedBefore = pin.equals(refusedPin);
        refusedPin = pin;
        if (refusedBefore
                || session()
                        .command("AT+CPIN=\"" + pin.reveal() + "\"")
                        .failure()
                        .isPresent()) {
            throw new IOException("the SIM refuses the PIN, which is not tried again");
        }
        refusedPin = null;
    }

    private void require(String command) throws IOException {
        if (session().command(command).failure().isPresent()) {
            throw new IOException("the modem refuses " + command.replaceFirst("=.*", ""));
        }
    }

    @Override
    public void onStored(String memory) {
        if (memories.size() < MAX_MEMORIES) memories.add(memory);
        if (memories.contains(memory)) memoriesToRead.add(memory);
        context.wakeSignal().signal();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The modem has not stored the PDU, so nothing is deleted.
    public void onDirectPdu(String hex) {
        process(decode(0, hex));
    }

    @Override
    public @Nullable String poll() throws IOException {
        session().readPending();
        if (context.nowNs() - nextReadNs >= 0) {
            probe();
            memoriesToRead.addAll(memories);
            nextReadNs =
                    context.nowNs() + (outage == null ? settings.times().sweep().toNanos() : OUTAGE_PROBE_NS);
        }
        for (String memory : List.copyOf(memoriesToRead)) {
            memoriesToRead.remove(memory);
            readMemory(memory);
        }
        return outage;
    }

    private void probe() throws IOException {
        ModemSession.Answer answer = session().command("AT+CREG?");
        // We turned the echo off, so an echo means a restart.
        if (answer.lines().contains("AT+CREG?")) throw new IOException("the modem has restarted");
        outage = answer.after("+CREG:")
                        .filter(state -> state.matches("\\d,\\s*[0234](,.*)?"))
                        .isPresent()
                ? "the modem has no network"
                : null;
    }

    private void readMemory(String memory) throws IOException {
        if (session().command("AT+CPMS=\"" + memory + "\"").failure().isPresent() && !memory.equals("SM")) return;
        ModemSession.Answer answer = session().command("AT+CMGL=4");
        // Some modems answer "invalid index" when the memory is empty.
        if (answer.failure()
                .filter(failure -> !failure.matches(".*: *(321|314)"))
                .isPresent()) {
            throw new IOException("the modem cannot list its messages");
        }
        List<StoredMessage> all = new ArrayList<>();
        for (int i = 0; i < answer.lines().size(); i++) {
            Matcher head = LISTED.matcher(answer.lines().get(i));
            if (head.matches()) {
                all.add(decode(
                        Integer.parseInt(head.group(1)),
                        i + 1 < answer.lines().size() ? answer.lines().get(i + 1) : ""));
            }
        }
        all.sort(Comparator.comparing(StoredMessage::time));
        processAndDelete(memory, all);
    }

    /**
     * A message that its gateway does not accept stays in the modem. It blocks the later messages of that sender only.
     */
    private void processAndDelete(String memory, List<StoredMessage> all) throws IOException {
        Set<String> blockedSenders = new HashSet<>();
        for (StoredMessage message : all) {
            if (blockedSenders.contains(message.sender())) continue;
            String key = memory + message.index + " " + message.hex;
            CompletableFuture<Boolean> accepted =
                    undeleted.get(key) == null ? process(message) : CompletableFuture.completedFuture(true);
            if (!AttachedGateways.await(accepted)) {
                if (!accepted.isDone()) return; // The node is overloaded or stopping.
                blockedSenders.add(message.sender());
                continue;
            }
            undeleted.put(key, true);
            if (session().command("AT+CMGD=" + message.index).failure().isEmpty()) undeleted.remove(key);
        }
    }

    private static StoredMessage decode(int index, String hex) {
        if (!hex.matches("\\p{XDigit}+") || hex.length() % 2 != 0) {
            return new StoredMessage(index, hex, null, "it is not hex");
        }
        try {
            return new StoredMessage(index, hex, SmsCodec.decode(Bytes.hex(hex)), "");
        } catch (IllegalArgumentException e) {
            return new StoredMessage(index, hex, null, String.valueOf(e.getMessage()));
        }
    }

    /**
     * Completes with true if the PDU may be deleted. PDUs other than incoming messages may, or they would fill the SIM.
     */
    private CompletableFuture<Boolean> process(StoredMessage stored) {
        if (stored.pdu instanceof SmsPdu.Deliver message) {
            return inbox.onMessage(message.source().subscriber(settings.countryCode()), null, message.content());
        }
        if (stored.pdu == null) gateways.malformed(stored.decodeError);
        if (stored.pdu instanceof SmsPdu.StatusReport report && (report.status() < 0x20 || report.status() >= 0x40)) {
            receipts.onExactReceipt(
                    String.valueOf(report.reference()),
                    new SmsReceipts.Outcome(
                            report.status() < 0x20, Bytes.of(report.status()).toHex()));
        }
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public int window() {
        return 1;
    }

    @Override
    public void send(CarrierSend send) throws IOException {
        longReference = (longReference + 1) % 256;
        OutgoingSms sms = new OutgoingSms(send, Alphabet.GSM, whole -> whole.split(longReference));
        boolean more = true;
        while (more) {
            Bytes pdu = SmsCodec.submit(
                    sms.destination(), sms.nextPart(), sms.settings().receipts());
            ModemSession.Answer answer = session()
                    .submit(pdu, settings.times().send(), send::clearToSend)
                    .orElse(null);
            if (answer == null) return;
            answer.failure().ifPresent(failure -> fail(send, failure.replaceFirst(".*: *", "")));
            more = answer.failure().isEmpty()
                    && sms.onPartTaken(answer.after("+CMGS:").orElse("").replaceFirst(",.*", ""), receipts);
        }
    }

    private void fail(CarrierSend send, String code) {
        context.log()
                .warn(() -> "link " + context.name() + ": the modem answers a send with "
                        + Texts.printable(Bytes.utf8(code)));
        if (TEMPORARY_ERRORS.contains(code)) send.backOff();
        else send.failed(code);
        // Probe at once: the modem may have lost its network, or restarted.
        nextReadNs = context.nowNs();
    }

    private ModemSession session() {
        return requireNonNull(session);
    }

    @Override
    public void disconnect() {
        if (session != null) session.close();
        session = null;
    }

    @Override
    public void expire(boolean closing) {
        inbox.expire(closing);
    }
}
