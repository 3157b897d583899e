package dataswitch.streams.tetra.probe;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.link.TetraLink;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.plugin.PluginConnection;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Tests a TETRA link against all that the switch expects of it. Two accounts on one network send to each other, so the
 * test needs to know nothing of the network's frames.
 */
public final class Conformance {
    /** PIs that the standard leaves to users, so that no network reads their payload. */
    private static final int SIMPLE_PI = 100;

    private static final int TRANSFER_PI = 200;
    private static final int HEADER_BYTES = 3;
    private static final int DESTINATION_BUSY = 0x5F;
    private static final int BURST = 20;
    private static final TetraConnection.WantedTraffic TRAFFIC = ProbedLink.wanting(
            Set.of(SIMPLE_PI, TRANSFER_PI), Set.of(SdsType.STATUS, SdsType.TYPE_1, SdsType.TYPE_2, SdsType.TYPE_3));

    @FunctionalInterface
    private interface Check {
        void run() throws IOException;
    }

    private final ProbedLink first;
    private final ProbedLink second;
    private final Function<TetraLinkSettings, TetraConnection.Connector> connectors;
    private final Probe probe;
    private int sent;
    private boolean needsConnecting;

    private Conformance(
            ProbedLink first,
            ProbedLink second,
            Function<TetraLinkSettings, TetraConnection.Connector> connectors,
            Probe probe) {
        this.first = first;
        this.second = second;
        this.connectors = connectors;
        this.probe = probe;
    }

    /** Throws if the links cannot connect. Every other failure goes to the probe, and the test goes on. */
    public static void run(
            TetraLinkSettings one,
            TetraLinkSettings other,
            Function<TetraLinkSettings, TetraConnection.Connector> connectors,
            Probe probe)
            throws IOException {
        try (ProbedLink first = new ProbedLink(one, probe);
                ProbedLink second = new ProbedLink(other, probe)) {
            new Conformance(first, second, connectors, probe).checkAll();
        }
    }

    private void checkAll() throws IOException {
        connect();
        probe.supports("the login of both links");
        check("a transfer, both ways", this::exchange);
        check("the longest transfers, with every byte value", this::longestTransfers);
        check("a transfer without a payload", () -> pass(first, second, transfer(ReportRequest.NONE, Bytes.EMPTY)));
        check("the first and the last message reference", this::references);
        check(BURST + " messages in a row, once each and in order", this::burst);
        check(TetraLink.Feature.SIMPLE_PIS, "PIs below 128", this::simplePis);
        check(TetraLink.Feature.STATUS, "statuses", this::statuses);
        check(TetraLink.Feature.TYPES_1_TO_3, "types 1 to 3", this::fixedTypes);
        check(TetraLink.Feature.REPORTS, "requests for reports, reports and acknowledgements", this::reports);
        check("frames that come one byte at a time", this::splitReads);
        check("a second connection", () -> {
            connect();
            exchange();
        });
    }

    private void check(TetraLink.Feature feature, String name, Check check) throws IOException {
        if (first.settings().carries(feature) && second.settings().carries(feature)) check(name, check);
        else probe.tell("not tested", name + ", which a link does not claim to carry");
    }

    private void check(String name, Check check) throws IOException {
        // A failed check may have left half a frame, or messages on their way.
        if (needsConnecting) connect();
        try {
            check.run();
            probe.supports(name);
        } catch (IOException e) {
            probe.fail(name + ": " + e.getMessage());
            needsConnecting = true;
        }
    }

    private void connect() throws IOException {
        for (ProbedLink link : List.of(first, second)) {
            link.close();
            link.forgetHeard();
            link.connect(connectors, TRAFFIC);
        }
        needsConnecting = false;
    }

    private void exchange() throws IOException {
        pass(first, second, transfer(ReportRequest.NONE, Bytes.utf8("there")));
        pass(second, first, transfer(ReportRequest.NONE, Bytes.utf8("back")));
    }

    private void longestTransfers() throws IOException {
        int size = longest() - HEADER_BYTES;
        for (int start = 0; start < 256; start += size) {
            pass(first, second, transfer(ReportRequest.NONE, counting(start, size)));
        }
    }

    private void references() throws IOException {
        TetraLinkSettings.References range = first.settings().common().references();
        for (int reference : List.of(range.first(), range.last())) {
            pass(first, second, transfer(ReportRequest.NONE, reference, Bytes.utf8("reference")));
        }
    }

    private void burst() throws IOException {
        List<SdsMessage> messages = IntStream.range(0, BURST)
                .<SdsMessage>mapToObj(i -> transfer(ReportRequest.NONE, Bytes.of(i)))
                .toList();
        for (SdsMessage message : messages) first.send(addressOf(second), message);
        for (SdsMessage message : messages) expect(first, second, message);
    }

    private void simplePis() throws IOException {
        pass(first, second, new SdsMessage.Plain(SIMPLE_PI, Bytes.of(0)));
        pass(second, first, new SdsMessage.Plain(SIMPLE_PI, counting(0, longest() - HEADER_BYTES)));
    }

    /** The values are from the range that networks leave to their users. Status 0 would raise an emergency. */
    private void statuses() throws IOException {
        pass(first, second, new SdsMessage.Fixed(SdsType.STATUS, Bytes.of(0x80, 0x05)));
        pass(second, first, new SdsMessage.Fixed(SdsType.STATUS, Bytes.of(0x90, 0x00)));
    }

    private void fixedTypes() throws IOException {
        for (SdsType type : List.of(SdsType.TYPE_1, SdsType.TYPE_2, SdsType.TYPE_3)) {
            pass(first, second, new SdsMessage.Fixed(type, counting(0xFF, type.fixedBytes())));
        }
    }

    private void reports() throws IOException {
        for (int status : List.of(DeliveryStatus.RECEIVED, DeliveryStatus.CONSUMED, DESTINATION_BUSY)) {
            ReportRequest request = status == DeliveryStatus.CONSUMED ? ReportRequest.CONSUMED : ReportRequest.RECEIVED;
            SdsMessage.Transfer transfer = transfer(request, Bytes.utf8("report"));
            pass(first, second, transfer);
            pass(second, first, new SdsMessage.Report(TRANSFER_PI, true, status, transfer.reference()));
            pass(
                    first,
                    second,
                    new SdsMessage.Ack(TRANSFER_PI, DeliveryStatus.acknowledgement(status), transfer.reference()));
        }
    }

    private void splitReads() throws IOException {
        for (ProbedLink link : List.of(first, second)) {
            if (link.connection() instanceof PluginConnection plugin) plugin.splitReads();
        }
        exchange();
    }

    private void pass(ProbedLink from, ProbedLink to, SdsMessage message) throws IOException {
        from.send(addressOf(to), message);
        expect(from, to, message);
    }

    private void expect(ProbedLink from, ProbedLink to, SdsMessage message) throws IOException {
        TetraLinkSettings.Common common = to.settings().common();
        long deadlineNs = to.nowNs() + common.commandTimeout().toNanos();
        ProbedLink.Heard heard;
        for (to.poll(); (heard = to.take()) == null; to.pause()) {
            if (to.nowNs() - deadlineNs >= 0) throw new IOException(message + " did not arrive");
            from.poll();
        }
        if (!comparable(heard.message()).equals(comparable(message))) {
            throw new IOException("sent " + message + ", but " + heard.message() + " arrived");
        }
        TetraAddress named = requireNonNullElse(heard.to(), addressOf(to));
        if (heard.from().ssi() != addressOf(from).ssi()
                || named.ssi() != addressOf(to).ssi()) {
            throw new IOException("a message from %s to %s arrived as from %s to %s"
                    .formatted(addressOf(from), addressOf(to), heard.from(), named));
        }
    }

    /** A network may change the service selection, which means something else in each direction. */
    private static SdsMessage comparable(SdsMessage message) {
        return message instanceof SdsMessage.Transfer it
                ? transfer(it.pi(), it.reports(), it.reference(), it.payload())
                : message;
    }

    private SdsMessage.Transfer transfer(ReportRequest reports, Bytes payload) {
        TetraLinkSettings.References range = first.settings().common().references();
        return transfer(reports, range.first() + ++sent % (range.last() - range.first()), payload);
    }

    private static SdsMessage.Transfer transfer(ReportRequest reports, int reference, Bytes payload) {
        return transfer(TRANSFER_PI, reports, reference, payload);
    }

    private static SdsMessage.Transfer transfer(int pi, ReportRequest reports, int reference, Bytes payload) {
        return new SdsMessage.Transfer(pi, reports, false, reference, null, payload);
    }

    private int longest() throws IOException {
        int bytes = Math.min(first.connection().maxBytes(), second.connection().maxBytes());
        if (bytes <= HEADER_BYTES) throw new IOException("a longest message of " + bytes + " bytes has no payload");
        return bytes;
    }

    private static Bytes counting(int start, int size) {
        return Bytes.of(IntStream.range(start, start + size).map(i -> i % 256).toArray());
    }

    private static TetraAddress addressOf(ProbedLink link) throws IOException {
        return TetraAddress.of(link.ownAddress()
                .orElseThrow(() -> new IOException("link " + link.settings().name() + " needs the setting issi"))
                .ssi());
    }
}
