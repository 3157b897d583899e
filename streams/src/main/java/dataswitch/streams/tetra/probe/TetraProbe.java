package dataswitch.streams.tetra.probe;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.TextCoding;
import dataswitch.protocol.tetra.TextPayload;
import dataswitch.protocol.tetra.link.TetraLink;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** First contact with a radio, a router or a vendor's link. */
public final class TetraProbe {
    /** A radio may take this many command timeouts to report. */
    private static final int REPORT_TIMEOUTS = 6;

    private final Probe probe;
    private final ProbedLink link;

    private TetraProbe(Probe probe, ProbedLink link) {
        this.probe = probe;
        this.link = link;
    }

    public static void run(
            TetraLinkSettings settings, Function<TetraLinkSettings, TetraConnection.Connector> connectors, Probe probe)
            throws IOException {
        Probe.Message message = probe.message().orElse(null);
        TetraAddress to = message == null ? null : TetraAddress.parse(message.to());
        if (message != null && (to == null || to.ssi() == 0)) {
            throw new IOException(message.to() + " is not the address of a radio");
        }
        try (ProbedLink link = new ProbedLink(settings, probe)) {
            TetraProbe run = new TetraProbe(probe, link);
            link.survey();
            boolean isRadio = settings instanceof PeiSettings;
            if (!isRadio || message != null) {
                link.connect(connectors, ProbedLink.wanting(Set.of(Pi.TEXT), Set.of(SdsType.STATUS)));
            }
            if (!isRadio) run.tellFeatures();
            link.ownAddress().ifPresent(own -> probe.tell("own address", own.toString()));
            if (message != null) run.sendText(requireNonNull(to), message.text());
            for (ProbedLink.Heard heard = link.take(); heard != null; heard = link.take()) run.tellLost(heard);
        }
    }

    private void tellFeatures() {
        probe.supports("the login");
        String features = Stream.of(TetraLink.Feature.values())
                .filter(link.settings()::carries)
                .map(feature -> ", " + Words.of(feature))
                .collect(Collectors.joining());
        probe.tell("the link carries", "PIs from 128" + features);
        if (link.settings() instanceof SdrSettings) {
            probe.tell("PIs below 128", "a router cannot be asked; try simple-pis = on with a test radio");
        }
    }

    private void sendText(TetraAddress to, String text) throws IOException {
        Bytes latin = TextCoding.encode(TextCoding.LATIN_1, text);
        TextPayload payload = latin != null
                ? new TextPayload(TextCoding.LATIN_1, null, null, latin)
                : new TextPayload(TextCoding.UTF_16, null, null, Bytes.wrap(text.getBytes(StandardCharsets.UTF_16BE)));
        int reference = link.settings().common().references().first();
        SdsMessage transfer =
                new SdsMessage.Transfer(Pi.TEXT, ReportRequest.RECEIVED, false, reference, null, payload.encode(false));
        if (SdsCodec.encode(transfer).size() > link.connection().maxBytes()) {
            throw new IOException("the text is too long for one message");
        }
        link.send(to, transfer);
        probe.supports("sending: it has taken the text for " + to);
        if (link.settings().carries(TetraLink.Feature.REPORTS)) awaitReport(to, reference);
        else probe.tell("delivery", "this link has no reports, so look at the radio");
    }

    private void awaitReport(TetraAddress to, int reference) throws IOException {
        Duration limit = link.settings().common().commandTimeout().multipliedBy(REPORT_TIMEOUTS);
        for (long deadlineNs = link.nowNs() + limit.toNanos(); link.nowNs() - deadlineNs < 0; link.pause()) {
            for (ProbedLink.Heard heard = link.take(); heard != null; heard = link.take()) {
                if (heard.from().ssi() == to.ssi()
                        && heard.message() instanceof SdsMessage.Confirmation report
                        && report.reference() == reference) {
                    tellReport(report.status());
                    return;
                }
                tellLost(heard);
            }
        }
        probe.fail("no report came from " + to + " within " + limit.toSeconds() + " s");
    }

    private void tellReport(int status) {
        DeliveryStatus.Meaning meaning = DeliveryStatus.meaning(status);
        String report = Words.of(meaning) + " (status " + Bytes.of(status).toHex() + ")";
        if (meaning == DeliveryStatus.Meaning.FAILED) probe.fail("the report says " + report);
        else probe.supports("delivery reports: " + report);
    }

    private void tellLost(ProbedLink.Heard heard) {
        probe.tell("a message came, and was neither acknowledged nor routed", "from " + heard.from());
    }
}
