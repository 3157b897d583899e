package dataswitch.streams.sms.smpp;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.sms.SmppReceiptSettings.Verdict;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.transport.sms.SmppSettings.Bind;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Words;
import dataswitch.protocol.sms.Segment;
import dataswitch.streams.link.Probe;
import dataswitch.streams.sms.QuotedId;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tries each kind of bind at an SMS centre, one after another, and then sends the user's message if there is one. */
final class SmppProbe {
    /** A shorter value of a TLV is no key, and hiding it would hide much else. */
    private static final int MIN_KEY_BYTES = 6;

    private static final int MAX_HELD = 256;

    private final SmppSettings settings;
    private final Probe probe;
    private final Set<Bind> accepted = EnumSet.noneOf(Bind.class);
    private final Set<Bytes> leftAtCentre = new HashSet<>();
    private boolean answersKeepAlives;

    SmppProbe(SmppSettings settings, Probe probe) {
        this.settings = settings;
        this.probe = probe;
    }

    void run() throws IOException {
        probe.dialogue().hide(Bytes.utf8(settings.login().password().reveal()));
        settings.submits().tlvs().stream()
                .filter(tlv -> tlv.value().size() >= MIN_KEY_BYTES)
                .forEach(tlv -> probe.dialogue().hide(tlv.value()));
        Bind first = settings.bind() == Bind.PAIR ? Bind.TRANSMITTER : settings.bind();
        for (Bind kind : Stream.of(first, Bind.TRANSCEIVER, Bind.TRANSMITTER, Bind.RECEIVER)
                .distinct()
                .toList()) {
            tryBind(kind);
        }
        if (accepted.containsAll(List.of(Bind.TRANSMITTER, Bind.RECEIVER))) accepted.add(Bind.PAIR);
        Bind best = Stream.concat(Stream.of(settings.bind()), Stream.of(Bind.values()))
                .filter(accepted::contains)
                .findFirst()
                .orElseThrow(() -> new IOException("the centre accepts no bind; check system-id, password and tls"));
        if (best != settings.bind()) probe.propose("bind", Words.of(best));
        if (probe.message().isPresent()) send(probe.message().get(), best);
        if (!leftAtCentre.isEmpty()) {
            probe.tell(
                    "messages that wait at the centre",
                    "at least " + leftAtCentre.size() + ", refused with status 64 so that the centre keeps them");
        }
    }

    private void tryBind(Bind kind) throws IOException {
        int command = SmppConnection.binds(kind).get(0);
        String feature = "bind as " + Words.of(kind);
        try (ProbeSession session = new ProbeSession(settings, probe, leftAtCentre)) {
            SmppConnection connection = session.connect(command);
            Pdu response;
            try {
                response = connection.bind(command);
            } catch (BindRefusedException refusal) {
                // More tries with a wrong password could lock the account.
                if (refusal.blamesLogin() && accepted.isEmpty()) throw refusal;
                probe.refuses(feature, "status " + refusal.explainedStatus());
                return;
            } catch (IOException e) {
                probe.refuses(feature, String.valueOf(e.getMessage()));
                return;
            }
            probe.supports(feature);
            boolean isFirst = accepted.isEmpty();
            accepted.add(kind);
            if (isFirst) describe(response, session);
            if (!isFirst && answersKeepAlives) refuseWaitingMessages(session);
        }
    }

    /** A round trip lets the probe answer the centre's first deliveries before it unbinds. */
    private void refuseWaitingMessages(ProbeSession session) {
        try {
            session.ask(Pdu.ENQUIRE_LINK, Bytes.EMPTY, session::refuse);
        } catch (IOException e) {
            probe.tell("after that bind", String.valueOf(e.getMessage()));
        }
    }

    private void describe(Pdu response, ProbeSession session) {
        String name = response.firstText();
        String password = settings.login().password().reveal();
        // A centre could quote the bind in its response.
        if (!name.isEmpty()) probe.tell("centre", password.isEmpty() ? name : name.replace(password, "***"));
        Bytes rest = response.body().drop(Math.min(response.body().size(), name.length() + 1));
        OptionalInt version = Tlvs.read(rest).number(Tlvs.INTERFACE_VERSION, 255);
        probe.tell(
                "SMPP version",
                version.isEmpty() ? "not given" : "%X.%X".formatted(version.getAsInt() / 16, version.getAsInt() % 16));
        if (version.orElse(0) == 0x33 && settings.login().version() != 0x33) probe.propose("interface-version", "3.3");
        try {
            Pdu answer = session.ask(Pdu.ENQUIRE_LINK, Bytes.EMPTY, session::refuse);
            answersKeepAlives = answer != null;
            if (answer == null) {
                probe.refuses("keep-alive", "no answer, so an idle link connects again and again");
                probe.propose("probe-time", "24h");
            } else if (answer.accepts()) {
                probe.supports("keep-alive");
            } else {
                probe.refuses(
                        "keep-alive",
                        "status " + answer.explainedStatus() + ", which the link takes as a sign of life");
            }
        } catch (IOException e) {
            probe.fail("after a keep-alive, " + e.getMessage());
        }
    }

    private void send(Probe.Message message, Bind mode) throws IOException {
        Msisdn to = Msisdn.parse(message.to(), settings.countryCode());
        Segment text = Segment.ofText(message.text(), new SmppCodec(settings).defaultAlphabet(), Optional.empty());
        if (to == null || !to.isNumber()) throw new IOException("--to is not a telephone number");
        if (text.split(0).size() > 1) throw new IOException("--text does not fit in one SMS");
        if (mode == Bind.RECEIVER) throw new IOException("a receiver cannot send the message");
        boolean wantsReceipt = mode != Bind.TRANSMITTER;
        try (ProbeSession session = new ProbeSession(settings, probe, leftAtCentre)) {
            for (int bind : SmppConnection.binds(mode)) session.connect(bind).bind(bind);
            // The receipt can overtake the response that gives its id.
            Deque<ProbeSession.Received> held = new ArrayDeque<>();
            try {
                Pdu response = session.ask(
                        Pdu.SUBMIT_SM,
                        new SubmitEncoder(settings).encode(Optional.empty(), to, text, wantsReceipt),
                        delivery -> {
                            if (held.size() < MAX_HELD && receiptIn(delivery.pdu()) != null) held.add(delivery);
                            else session.refuse(delivery);
                        });
                if (isTaken(response) && wantsReceipt) {
                    awaitReceipt(session, held, requireNonNull(response).firstText(), to);
                }
            } finally {
                held.forEach(session::refuse);
            }
        }
    }

    private boolean isTaken(@Nullable Pdu response) {
        if (response == null) {
            probe.fail("the centre does not answer the message");
        } else if (response.accepts()) {
            probe.supports("sending: the message has the id " + response.firstText());
        } else {
            probe.fail("the centre refuses the message with status " + response.explainedStatus()
                    + (settings.submits().defaultSender().isEmpty()
                            ? "; if it needs a sender, add default-sender"
                            : ""));
        }
        return response != null && response.accepts();
    }

    private void awaitReceipt(ProbeSession session, Deque<ProbeSession.Received> held, String id, Msisdn to)
            throws IOException {
        long deadlineNs = session.deadlineAfter(settings.times().responseTimeout());
        while (true) {
            ProbeSession.Received next = held.isEmpty() ? session.next(deadlineNs) : held.remove();
            if (next == null) break;
            if (!next.pdu().isDelivery()) continue;
            SmppReceipt receipt = receiptIn(next.pdu());
            QuotedId quoted = receipt == null ? null : receipt.quoted();
            if (receipt == null || quoted == null || !quoted.names(id, to)) {
                session.refuse(next);
                continue;
            }
            next.connection().write(next.pdu().answer(Pdu.OK));
            probe.supports("receipts: " + receipt.state() + ", which counts as " + Words.of(receipt.verdict()));
            proposeIdForm(id, quoted, to);
            if (receipt.verdict() == Verdict.FAILED) probe.fail("the message was not delivered");
            if (receipt.verdict() != Verdict.INTERIM) return;
        }
        probe.tell("receipts", "no final receipt came within command-timeout; the phone may be off");
    }

    private void proposeIdForm(String id, QuotedId quoted, Msisdn to) {
        if (new QuotedId(quoted.id(), List.of(), false).names(id, to)) return;
        boolean isDecimal = new QuotedId(QuotedId.toHex(quoted.id()), List.of(), false).names(id, to);
        probe.propose("receipt-ids", isDecimal ? "decimal" : "hex");
    }

    private @Nullable SmppReceipt receiptIn(Pdu pdu) {
        try {
            return new SmppCodec(settings).receipt(Delivery.of(pdu));
        } catch (IllegalArgumentException unreadable) {
            return null;
        }
    }
}
