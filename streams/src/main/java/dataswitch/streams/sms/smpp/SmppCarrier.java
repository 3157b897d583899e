package dataswitch.streams.sms.smpp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sms.SmppReceiptSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.RoutingAnswer;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.connection.Connections;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.LruMap;
import dataswitch.streams.sms.OutgoingSms;
import dataswitch.streams.sms.SmsInbox;
import dataswitch.streams.sms.SmsReceipts;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The session with an SMS centre. A delivery is answered once its telegram is safe, and others go on meanwhile.
 */
public final class SmppCarrier implements Carrier {
    private static final long THROTTLED_PAUSE_NS = SECONDS.toNanos(1);

    /** When this many of the centre's messages await our response, no more are read. */
    private static final int MAX_UNANSWERED = 512;

    private static final int PDUS_PER_PASS = 256;

    /** The centre has not taken the message, and may take it later. */
    private static final Set<Integer> TEMPORARY_STATUSES =
            Set.of(Pdu.SYSTEM_ERROR, Pdu.QUEUE_FULL, Pdu.THROTTLED, Pdu.TEMPORARY_ERROR, Pdu.SERVICE_UNAVAILABLE);

    private record Submitted(OutgoingSms sms, long atNs) {}

    private record Unanswered(SmppConnection connection, Pdu request, RoutingAnswer accepted) {}

    private final AttachedGateways gateways;
    private final LinkDriver.Context context;
    private final SmsInbox inbox;
    private final SmsReceipts receipts;
    private final BindBackoff bindBackoff;
    private final List<SmppConnection> connections = new ArrayList<>();
    private final Deque<OutgoingSms> toSubmit = new ArrayDeque<>();
    private final Map<Integer, Submitted> submitted = new LinkedHashMap<>();
    private final List<Unanswered> unanswered = new ArrayList<>();

    /** Long messages that are backing off between two parts. */
    private final LruMap<CarrierSend, OutgoingSms> partlySent = new LruMap<>(2048);

    private SmppSettings settings;
    private int longReference = ThreadLocalRandom.current().nextInt(256);
    private long nextSubmitNs;

    public SmppCarrier(SmppSettings settings, AttachedGateways gateways) {
        this.settings = settings;
        this.gateways = gateways;
        this.context = gateways.context();
        this.inbox = new SmsInbox(gateways, () -> this.settings.times().reassembly());
        this.receipts = new SmsReceipts(context.observer(), true);
        this.bindBackoff = new BindBackoff(context.clockNs());
        this.nextSubmitNs = context.nowNs();
    }

    @Override
    public void connect(LinkSettings newSettings) throws IOException {
        settings = (SmppSettings) newSettings;
        bindBackoff.check(settings);
        try {
            for (int bind : SmppConnection.binds(settings.bind())) open(bind).bind(bind);
        } catch (BindRefusedException refusal) {
            throw new IOException(bindBackoff.onRefused(settings, refusal), refusal);
        }
        bindBackoff.reset();
    }

    private SmppConnection open(int bind) throws IOException {
        TimedConnection socket = Connections.open(
                settings.name(),
                SmppConnection.serverFor(bind, settings),
                settings.times().responseTimeout(),
                context.wakeSignal(),
                context.observer().failures());
        SmppConnection connection = new SmppConnection(socket, settings, context, gateways::malformed);
        connections.add(connection);
        return connection;
    }

    @Override
    public @Nullable String poll() throws IOException {
        for (SmppConnection connection : connections) {
            read(connection);
            connection.keepAlive();
        }
        answerDecided();
        // A submit with no response may have been accepted, so it is not sent again.
        submitted.values().removeIf(it -> {
            boolean overdue = context.nowNs() - it.atNs
                    > settings.times().responseTimeout().toNanos();
            if (overdue) it.sms.send().failed("timeout");
            return overdue;
        });
        if (submitted.isEmpty()) receipts.forgetEarlyReceipts();
        submit();
        flush();
        return null;
    }

    private void read(SmppConnection connection) throws IOException {
        for (int i = 0; i < PDUS_PER_PASS; i++) {
            Pdu pdu = unanswered.size() < MAX_UNANSWERED ? connection.poll() : null;
            if (pdu == null) return;
            switch (pdu.command()) {
                case Pdu.DELIVER_SM, Pdu.DATA_SM -> onDelivery(connection, pdu);
                case Pdu.SUBMIT_SM | Pdu.RESPONSE, Pdu.GENERIC_NACK -> {
                    if (connection.equals(connections.get(0))) onSubmitResponse(pdu);
                }
                case Pdu.ENQUIRE_LINK, Pdu.ENQUIRE_LINK | Pdu.RESPONSE, Pdu.ALERT_NOTIFICATION -> {}
                default -> {
                    context.observer().count(LinkObserver.Event.UNKNOWN_PDU);
                    if ((pdu.command() & Pdu.RESPONSE) == 0) {
                        connection.write(new Pdu(Pdu.GENERIC_NACK, Pdu.BAD_COMMAND, pdu.sequence(), Bytes.EMPTY));
                    }
                }
            }
        }
        context.wakeSignal().signal();
    }

    private void onDelivery(SmppConnection connection, Pdu pdu) {
        SmppCodec codec = new SmppCodec(settings);
        SmppReceipt receipt;
        SmppCodec.Message message = null;
        try {
            Delivery delivery = Delivery.of(pdu);
            receipt = codec.receipt(delivery);
            if (!isReceipt(receipt)) message = codec.message(delivery, inbox.ownNumbers());
        } catch (IllegalArgumentException e) {
            gateways.malformed(e.getMessage());
            connection.write(pdu.answer(Pdu.PERMANENT_ERROR));
            return;
        }
        if (message != null) {
            onMessage(connection, pdu, message);
        } else {
            onReceipt(requireNonNull(receipt));
            connection.write(pdu.answer(Pdu.OK));
        }
    }

    /** A text that only looks like a receipt is one if it names a message that we have sent to that phone. */
    private boolean isReceipt(@Nullable SmppReceipt receipt) {
        return receipt != null && (receipt.isMarked() || receipts.awaits(requireNonNull(receipt.quoted())));
    }

    private void onReceipt(SmppReceipt receipt) {
        if (receipt.quoted() == null) {
            context.observer().count(LinkObserver.Event.REPORT_UNMATCHED);
        } else if (receipt.verdict() != SmppReceiptSettings.Verdict.INTERIM) {
            receipts.onReceipt(receipt.quoted(), receipt.outcome());
        }
    }

    private void onMessage(SmppConnection connection, Pdu pdu, SmppCodec.Message message) {
        RoutingAnswer accepted = inbox.onMessage(message.from(), message.to(), message.protocolId(), message.content());
        unanswered.add(new Unanswered(connection, pdu, accepted));
        accepted.minimalCompletionStage().thenRun(context.wakeSignal()::signal);
    }

    private void answerDecided() {
        boolean wasFull = unanswered.size() >= MAX_UNANSWERED;
        unanswered.removeIf(it -> {
            boolean decided = it.accepted.isDone();
            if (decided) it.connection.write(it.request.answer(statusOf(it.accepted)));
            return decided;
        });
        if (wasFull && unanswered.size() < MAX_UNANSWERED) context.wakeSignal().signal();
    }

    private static int statusOf(RoutingAnswer answer) {
        if (!answer.join()) return Pdu.TEMPORARY_ERROR;
        DropReason refusal = answer.refusal();
        return refusal == null
                ? Pdu.OK
                : refusal == DropReason.UNKNOWN_PORT ? Pdu.BAD_DESTINATION : Pdu.PERMANENT_ERROR;
    }

    private void onSubmitResponse(Pdu answer) throws IOException {
        Submitted it = submitted.remove(answer.sequence());
        if (it == null) return;
        CarrierSend send = it.sms.send();
        send.setInDoubt(false);
        int status = answer.status();
        if (answer.accepts()) {
            if (it.sms.onPartTaken(answer.firstText().strip(), receipts)) toSubmit.add(it.sms);
        } else if (settings.errors().isTemporary(status, TEMPORARY_STATUSES.contains(status))) {
            tryAgain(it.sms, answer);
        } else if (settings.errors().permanent().contains(status)) {
            send.failedPermanently(answer.statusText());
        } else if (status == Pdu.WRONG_BIND_STATE) {
            throw new IOException("the centre no longer knows our bind");
        } else if (status == Pdu.SUBMIT_FAILED) {
            // The status gives no reason, so only store and forward tries again.
            send.failed(answer.statusText());
        } else {
            send.failedPermanently(answer.statusText());
        }
    }

    /** Throttling is about the whole link. Any other refusal may be about this destination alone. */
    private void tryAgain(OutgoingSms sms, Pdu refusal) {
        if (refusal.status() == Pdu.THROTTLED) {
            context.observer().count(LinkObserver.Event.BUSY);
            nextSubmitNs = context.nowNs() + THROTTLED_PAUSE_NS;
            toSubmit.add(sms);
        } else {
            if (sms.isBegun()) partlySent.put(sms.send(), sms);
            sms.send().backOff(refusal.statusText());
        }
    }

    @Override
    public int window() {
        return settings.window();
    }

    @Override
    public void send(CarrierSend send) throws IOException {
        longReference = (longReference + 1) % 256;
        OutgoingSms resumed = partlySent.remove(send);
        toSubmit.add(
                resumed != null
                        ? resumed
                        : new OutgoingSms(
                                send,
                                new SmppCodec(settings).defaultAlphabet(),
                                whole -> settings.longMessages() == SmppSettings.LongMessages.PAYLOAD
                                        ? List.of(whole)
                                        : whole.split(longReference)));
        submit();
    }

    private void submit() {
        toSubmit.removeIf(sms -> sms.send().settleIfUnsendable());
        while (!toSubmit.isEmpty() && context.nowNs() - nextSubmitNs >= 0) {
            OutgoingSms sms = toSubmit.remove();
            Bytes body = new SubmitEncoder(settings)
                    .encode(
                            sms.settings().number(),
                            sms.destination(),
                            sms.nextPart(),
                            sms.settings().receipts());
            sms.send().setInDoubt(true);
            submitted.put(connections.get(0).request(Pdu.SUBMIT_SM, body), new Submitted(sms, context.nowNs()));
            nextSubmitNs = context.nowNs() + settings.times().minGap().toNanos();
        }
    }

    @Override
    public void flush() throws IOException {
        for (SmppConnection connection : connections) connection.flush();
    }

    @Override
    public long idleNs() {
        return toSubmit.isEmpty() ? Long.MAX_VALUE : Math.max(0, nextSubmitNs - context.nowNs());
    }

    @Override
    public void disconnect() {
        answerDecided();
        connections.forEach(SmppConnection::close);
        connections.clear();
        unanswered.clear();
        toSubmit.clear();
        submitted.clear();
    }

    @Override
    public void expire(boolean closing) {
        inbox.expire(closing);
        partlySent.values().removeIf(sms -> sms.send().settleIfUnsendable());
    }
}
