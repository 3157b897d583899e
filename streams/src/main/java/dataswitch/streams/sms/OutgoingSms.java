package dataswitch.streams.sms;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.link.SmsSettings;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.carrier.Consignment;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A consignment as short messages, and how far they have come. Its parts go one after another. */
public final class OutgoingSms {
    private final Consignment consignment;
    private final List<Segment> parts;
    private final SmsReceipts.Awaited receipt;
    private int next;

    /** {@code alsoIn} must hold a text for it to go in the GSM alphabet. */
    public OutgoingSms(Consignment consignment, Alphabet alsoIn, Function<Segment, List<Segment>> splitter) {
        this.consignment = consignment;
        Optional<UserHeader.Ports> ports = settings().applicationPort().stream()
                .mapToObj(port -> new UserHeader.Ports(port, port))
                .findAny();
        this.parts = splitter.apply(
                consignment.gateway().textCharset().isPresent()
                        ? Segment.ofText(consignment.telegram().text(UTF_8), alsoIn, ports)
                        : new Segment(
                                Alphabet.BINARY, new UserHeader(Optional.empty(), ports), consignment.telegram()));
        this.receipt = new SmsReceipts.Awaited(consignment.addressee(), parts.size());
    }

    public Consignment consignment() {
        return consignment;
    }

    public SmsSettings settings() {
        return (SmsSettings) consignment.gateway().bearer();
    }

    public Msisdn destination() {
        return (Msisdn) consignment.addressee().destination();
    }

    public Segment nextPart() {
        return parts.get(next);
    }

    public boolean isBegun() {
        return next > 0;
    }

    /** The carrier has taken the next part under this id. True if there is another. */
    public boolean taken(String id, SmsReceipts receipts) {
        consignment.setInDoubt(false);
        receipt.numbered(id);
        if (++next == parts.size()) consignment.taken(receipt.reference());
        if (settings().receipts() && !id.isEmpty()) receipts.expect(id, receipt);
        return next < parts.size();
    }
}
