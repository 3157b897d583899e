package dataswitch.streams.sms.smpp;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The session with an SMS centre. We do not use jSMPP's session. That needs a thread for each unanswered submit, and
 * cannot delay one response until its telegram is on disk without delaying all others.
 */
public final class SmppCarrier implements Carrier {
    private static final long THROTTLED_PAUSE_NS = SECONDS.toNanos(1);

    /** When this many of the centre's messages await our response, no more are read. */
    private static final int MAX_UNANSWERED = 512;

    private static final int PDUS_PER_PASS = 256;

    private record Submitted(OutgoingSms sms, long atNs) {}

    private record Unanswered(SmppConnection connection, Pdu request, CompletableFuture<Boolean> accepted) {}

    private final AttachedGateways gateways;
    private final LinkDriver.Context context;
    private final SmsInbox inbox;
    private final SmsReceipts receipts;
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
        this.nextSubmitNs = context.nowNs();
    }

    @Override
    public void connect(LinkSettings newSettings) throws IOException {
        settings = (SmppSettings) newSettings;
        boolean pair = settings.bind() == SmppSettings.Bind.PAIR;
        connections.add(SmppConnection.open(pair ? Pdu.BIND_TRANSMITTER : Pdu.BIND_TRANSCEIVER, settings, gateways));
        if (pair) connections.add(SmppConnection.open(Pdu.BIND_RECEIVER, settings, gateways));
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
        submit();
        flush();
        return null;
    }

    private void read(SmppConnection connection) throws IOException {
        for (int i = 0; i < PDUS_PER_PASS; i++) {
            Pdu pdu = unanswered.size() < MAX_UNANSWERED ? connection.poll() : null;
            if (pdu == null) return;
            switch (pdu.command()) {
                case Pdu.DELIVER_SM, Pdu.DATA_SM -> onMessage(connection, pdu);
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

    private void onMessage(SmppConnection connection, Pdu pdu) {
        SmppCodec.Incoming incoming;
        try {
            incoming = new SmppCodec(settings).read(pdu);
        } catch (IllegalArgumentException e) {
            gateways.malformed(e.getMessage());
            connection.write(pdu.answer(Pdu.PERMANENT_ERROR));
            return;
        }
        if (incoming instanceof SmppCodec.Message message) {
            CompletableFuture<Boolean> accepted = inbox.onMessage(message.from(), message.to(), message.content());
            unanswered.add(new Unanswered(connection, pdu, accepted));
            accepted.minimalCompletionStage().thenRun(context.wakeSignal()::signal);
            return;
        }
        if (incoming instanceof SmppCodec.Receipt receipt) {
            receipts.onReceipt(receipt.id(), receipt.handset(), receipt.outcome());
        }
        connection.write(pdu.answer(Pdu.OK));
    }

    private void answerDecided() {
        boolean wasFull = unanswered.size() >= MAX_UNANSWERED;
        unanswered.removeIf(it -> {
            boolean decided = it.accepted.isDone();
            if (decided) it.connection.write(it.request.answer(it.accepted.join() ? Pdu.OK : Pdu.TEMPORARY_ERROR));
            return decided;
        });
        if (wasFull && unanswered.size() < MAX_UNANSWERED) context.wakeSignal().signal();
    }

    private void onSubmitResponse(Pdu answer) throws IOException {
        Submitted it = submitted.remove(answer.sequence());
        if (it == null) return;
        CarrierSend send = it.sms.send();
        send.setInDoubt(false);
        int status = answer.status();
        if (status == Pdu.OK && answer.command() != Pdu.GENERIC_NACK) {
            if (it.sms.onPartTaken(answer.firstText(), receipts)) toSubmit.add(it.sms);
        } else if (status == Pdu.QUEUE_FULL) {
            if (it.sms.isBegun()) partlySent.put(send, it.sms);
            send.backOff();
        } else if (status == Pdu.THROTTLED) {
            context.observer().count(LinkObserver.Event.BUSY);
            nextSubmitNs = context.nowNs() + THROTTLED_PAUSE_NS;
            toSubmit.add(it.sms);
        } else if (status == Pdu.WRONG_BIND_STATE) {
            throw new IOException("the centre no longer knows our bind");
        } else if (status == Pdu.SYSTEM_ERROR || status == Pdu.SUBMIT_FAILED || status == Pdu.TEMPORARY_ERROR) {
            send.failed(answer.statusText());
        } else {
            send.failedPermanently(answer.statusText());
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

    private void submit() throws IOException {
        toSubmit.removeIf(sms -> sms.send().settleIfUnsendable());
        while (!toSubmit.isEmpty() && context.nowNs() - nextSubmitNs >= 0) {
            OutgoingSms sms = toSubmit.remove();
            Bytes body;
            try {
                body = new SmppCodec(settings)
                        .submit(
                                sms.settings().number(),
                                sms.destination(),
                                sms.nextPart(),
                                sms.settings().receipts());
            } catch (IllegalArgumentException e) {
                sms.send().failedPermanently("0B");
                continue;
            }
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
