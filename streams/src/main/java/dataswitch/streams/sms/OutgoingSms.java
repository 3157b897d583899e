package dataswitch.streams.sms;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.transport.sms.SmsSettings;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.link.DeliveryTracker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One telegram split into short messages, which are sent one after another. */
public final class OutgoingSms {
    /** How long a centre may try to deliver is the centre's choice, and it does not tell. */
    private static final Duration RECEIPT_TIME = Duration.ofDays(3);

    private final CarrierSend send;
    private final List<Segment> parts;
    private final DeliveryTracker tracker;
    private int next;

    /** A text is sent in the GSM alphabet only if {@code carrierAlphabet} can also encode it. */
    public OutgoingSms(CarrierSend send, Alphabet carrierAlphabet, Function<Segment, List<Segment>> splitter) {
        this.send = send;
        Optional<UserHeader.Ports> ports = settings().applicationPort().stream()
                .mapToObj(port -> new UserHeader.Ports(port, port))
                .findAny();
        this.parts = splitter.apply(
                send.gateway().textCharset().isPresent()
                        ? Segment.ofText(send.telegram().text(UTF_8), carrierAlphabet, ports)
                        : new Segment(Alphabet.BINARY, new UserHeader(Optional.empty(), ports), send.telegram()));
        this.tracker = new DeliveryTracker(send.reporter(), parts.size());
    }

    public CarrierSend send() {
        return send;
    }

    public SmsSettings settings() {
        return (SmsSettings) send.gateway().transport();
    }

    public Msisdn destination() {
        return (Msisdn) send.reporter().destination();
    }

    public Segment nextPart() {
        return parts.get(next);
    }

    public boolean isBegun() {
        return next > 0;
    }

    /** The carrier has accepted the next part under this id. Returns true if another part follows. */
    public boolean onPartTaken(String id, SmsReceipts receipts) {
        send.setInDoubt(false);
        tracker.onReference(id);
        send.partTaken(parts.size(), settings().receipts() ? RECEIPT_TIME : Duration.ZERO);
        int part = next++;
        if (next == parts.size()) send.taken(tracker.reference());
        if (settings().receipts() && !id.isEmpty()) receipts.expect(id, tracker, part);
        return next < parts.size();
    }
}
