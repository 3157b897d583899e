package dataswitch.streams.sms.modem;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.LruMap;
import dataswitch.streams.sms.SmsInbox;
import dataswitch.streams.sms.SmsReceipts;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes messages and receipts from a modem, for as long as its link lasts. A stored message is deleted only after its
 * gateway has accepted it.
 */
final class ModemInbox implements ModemSession.Listener {
    private static final int MAX_MEMORIES = 8;
    private static final int MAX_ANNOUNCED = 256;

    private final AttachedGateways gateways;
    private final Supplier<ModemSettings> settings;
    private final SmsReceipts receipts;
    private final Refusals refusals;
    private final SmsInbox inbox;
    private final Set<String> memories = new LinkedHashSet<>();

    /** The memories to read next, each with the slots that the modem has announced. */
    private final Map<String, Set<Integer>> due = new LinkedHashMap<>();

    /** Messages that were processed but may still be in the modem. They must not be processed twice. */
    private final LruMap<String, Boolean> undeleted = new LruMap<>(1024);

    private String receiving = "";
    private boolean acknowledges;

    /** The network sends no more until this is acknowledged. */
    private @Nullable CompletableFuture<Boolean> unacknowledged;

    ModemInbox(AttachedGateways gateways, Supplier<ModemSettings> settings, SmsReceipts receipts, Refusals refusals) {
        this.gateways = gateways;
        this.settings = settings;
        this.receipts = receipts;
        this.refusals = refusals;
        this.inbox = new SmsInbox(gateways, () -> settings.get().times().reassembly());
    }

    /** The modem wants {@code AT+CNMA} for each PDU that it passes on without storing it. */
    void setAcknowledging(boolean isWanted) {
        acknowledges = isWanted;
        unacknowledged = null;
    }

    void setReceiving(String memory) {
        receiving = memory;
        watch(memory);
    }

    void watch(String memory) {
        if (memories.size() < MAX_MEMORIES || memory.equals(receiving)) memories.add(memory);
    }

    @Override
    public void onStored(String memory, int slot) {
        watch(memory);
        if (!memories.contains(memory)) return;
        Set<Integer> slots = due.computeIfAbsent(memory, first -> new HashSet<>());
        if (slots.size() < MAX_ANNOUNCED) slots.add(slot);
        gateways.context().wakeSignal().signal();
    }

    @Override
    public void onDirectPdu(ModemPdu pdu) {
        CompletableFuture<Boolean> accepted = process(pdu);
        if (!acknowledges) return;
        unacknowledged = accepted;
        gateways.context().wakeSignal().signal();
    }

    /** Makes the next {@link #collect} read every memory. */
    void sweep() {
        memories.forEach(memory -> due.putIfAbsent(memory, new HashSet<>()));
    }

    void collect(ModemSession session) throws IOException {
        CompletableFuture<Boolean> accepted = unacknowledged;
        unacknowledged = null;
        if (accepted != null) session.optional(AttachedGateways.await(accepted) ? "AT+CNMA" : "AT+CNMA=2");
        for (String memory : List.copyOf(due.keySet())) {
            Set<Integer> announced = requireNonNull(due.remove(memory));
            // A modem that cannot select a memory still reads from one.
            if (Memory.select(session, memory) || memory.equals(receiving) || !announced.isEmpty()) {
                processAndDelete(session, new MemoryReader(session, refusals).readAll(announced));
            }
        }
    }

    /** A message that is not accepted stays in the modem. It blocks the later messages of that sender only. */
    private void processAndDelete(ModemSession session, List<MemoryReader.Stored> all) throws IOException {
        Set<String> blockedSenders = new HashSet<>();
        for (MemoryReader.Stored message : all) {
            if (blockedSenders.contains(message.pdu().sender())) continue;
            String key = message.slot() + " " + message.pdu().hex();
            CompletableFuture<Boolean> accepted =
                    undeleted.get(key) == null ? process(message.pdu()) : CompletableFuture.completedFuture(true);
            if (!AttachedGateways.await(accepted)) {
                if (!accepted.isDone()) return; // The node is overloaded or stopping.
                blockedSenders.add(message.pdu().sender());
                continue;
            }
            undeleted.put(key, true);
            if (session.command("AT+CMGD=" + message.slot()).isOk()) undeleted.remove(key);
            else refusals.add("deleting a message (AT+CMGD)", "nothing arrives once its memory is full");
        }
    }

    /** Completes with true if the PDU may be deleted. Any that is no incoming message may, or it would fill the SIM. */
    private CompletableFuture<Boolean> process(ModemPdu pdu) {
        if (pdu.decoded() instanceof SmsPdu.Deliver message) {
            Msisdn from = message.source().subscriber(settings.get().countryCode());
            return inbox.onMessage(from, null, message.protocolId(), message.content());
        }
        if (pdu.decoded() == null) gateways.malformed(pdu.fault());
        // With a status from 0x20 to 0x3F, the centre is still trying.
        if (pdu.decoded() instanceof SmsPdu.StatusReport report
                && (report.status() < 0x20 || report.status() >= 0x40)) {
            receipts.onExactReceipt(
                    String.valueOf(report.reference()),
                    new SmsReceipts.Outcome(
                            report.status() < 0x20, Bytes.of(report.status()).toHex()));
        }
        return CompletableFuture.completedFuture(true);
    }

    void expire(boolean closing) {
        inbox.expire(closing);
    }
}
