package dataswitch.streams.tetra.sds;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.WakeSignal;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryReporter;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.DeliveryTracker;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The default table sizes and timeouts of a TETRA link, with an injected clock. */
class SdsSenderLimitsTest {
    private final List<DeliveryStage> stages = new ArrayList<>();
    private final List<LinkObserver.Event> events = new ArrayList<>();
    private final List<Object> dropped = new ArrayList<>();
    private final Set<TetraAddress> tried = new HashSet<>();
    private final TetraConnection radio = stub(TetraConnection.class, this::radio);
    private TetraConnection.SendOutcome outcome = TetraConnection.SendOutcome.DONE;
    private long nowNs;
    private SdsAttachment attachment;
    private PendingSdsReports pendingReports;
    private SdsSender sender;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.links.radio { type = pei, device = none, min-gap = 0s }
                dataswitch.applications.a.gateways.192 { service = sds, link = radio, subscribers = "*" }"""));
        LinkObserver observer = stub(LinkObserver.class, (name, args) -> {
            if (name.equals("count")) events.add((LinkObserver.Event) args[0]);
            if (name.equals("reached")) stages.add(((DeliveryReport) args[1]).stage());
            return null;
        });
        TetraLinkState link = new TetraLinkState(
                (TetraLinkSettings) settings.links().get(0),
                new SdsResources(() -> nowNs, InstantSource.system()),
                observer);
        RateLimitedLog log = new RateLimitedLog(SdsSender.class, () -> nowNs);
        attachment = new SdsAttachment(
                settings.gateways().get(192),
                new LinkDriver.Context(
                        "radio", observer, new WakeSignal(), new ReadBudget(() -> 1000), () -> nowNs, log));
        link.gateways().add(attachment);
        pendingReports = new PendingSdsReports(link, () -> {});
        sender = new SdsSender(link, pendingReports, new Random(1));
        sender.step(radio, 0);
    }

    private void send(int count) throws IOException {
        for (int i = 1; i <= count; i++) {
            attachment.offer(List.of(departure(i)));
            sender.step(radio, 0);
        }
    }

    @Test
    void aLinkRetries256TelegramsOfAGatewayAndDropsEachAfterAMinute() throws IOException {
        outcome = TetraConnection.SendOutcome.NOT_TRANSMITTED;
        send(257);
        assertThat(tried).hasSize(256);

        while (dropped.isEmpty()) {
            long idleNs = sender.step(radio, SECONDS.toNanos(1));
            nowNs += idleNs;
        }
        assertThat(nowNs).isBetween(SECONDS.toNanos(60), SECONDS.toNanos(80));
        assertThat(dropped).containsExactly(DropReason.SEND_FAILED);

        for (int i = 0; i < 256; i++) sender.step(radio, 0);
        assertThat(tried).hasSize(257);
    }

    @Test
    void theOldestOfTooManyAwaitedReportsIsUnconfirmedAtOnceAndTheRestAfterTwoMinutes() throws IOException {
        send(16_385);
        sender.expire(MINUTES.toNanos(2) - 1);
        assertThat(Collections.frequency(stages, DeliveryStage.UNCONFIRMED)).isOne();

        sender.expire(MINUTES.toNanos(2));
        assertThat(Collections.frequency(stages, DeliveryStage.UNCONFIRMED)).isEqualTo(16_385);
    }

    @Test
    void only4096ReportsFromAGroupArePassedOn() {
        DeliveryTracker tracker = new DeliveryTracker(DeliveryReporter.of(attachment, departure(1)), 1);
        for (int i = 1; i <= 4097; i++) tracker.onMemberReached(TetraAddress.of(i), DeliveryStage.RECEIVED, "00");

        assertThat(stages).hasSize(4096);
    }

    @Test
    void aLinkKeeps256UnsentReportsForTwoMinutes() {
        for (int i = 1; i <= 257; i++) pendingReports.addRequestedReports(131, TetraAddress.of(i), transfer(0));
        sender.expire(MINUTES.toNanos(2) - 1);
        assertThat(events).containsExactly(LinkObserver.Event.REPORT_ABANDONED);

        sender.expire(MINUTES.toNanos(2));
        assertThat(events).hasSize(257).containsOnly(LinkObserver.Event.REPORT_ABANDONED);
    }

    @Test
    void aDuplicateIsDetectedAmong64MessagesOf10000Senders() {
        DuplicateFilter ofOne = new DuplicateFilter();
        for (int i = 0; i <= 64; i++) isDuplicate(ofOne, 1, i);
        assertThat(isDuplicate(ofOne, 1, 1)).isTrue();
        assertThat(isDuplicate(ofOne, 1, 0)).isFalse();

        DuplicateFilter ofMany = new DuplicateFilter();
        for (int i = 1; i <= 10_001; i++) isDuplicate(ofMany, i, 0);
        assertThat(isDuplicate(ofMany, 2, 0)).isTrue();
        assertThat(isDuplicate(ofMany, 1, 0)).isFalse();
    }

    @Test
    void pathsAndReferencesAreKnownFor100000Radios() {
        PathTable paths = new PathTable(new DirectModeSettings(
                Optional.empty(), List.of(), Map.of(), Map.of(), Set.of(), Duration.ZERO, OptionalInt.empty()));
        MessageReferenceAllocator references = new MessageReferenceAllocator();
        for (int i = 1; i <= 100_001; i++) {
            paths.remember(TetraAddress.of(i), new DirectModePath(1));
            references.use(TetraAddress.of(i), 7);
        }

        TetraLinkSettings.References range = new TetraLinkSettings.References(0, 255);
        assertThat(paths.knows(TetraAddress.of(1))).isFalse();
        assertThat(references.next(TetraAddress.of(1), range, any -> false)).isZero();
        assertThat(paths.knows(TetraAddress.of(2))).isTrue();
        assertThat(references.next(TetraAddress.of(2), range, any -> false)).isEqualTo(8);
    }

    private static SdsMessage.Transfer transfer(int reference) {
        return new SdsMessage.Transfer(192, ReportRequest.RECEIVED, false, reference, null, Bytes.EMPTY);
    }

    private static boolean isDuplicate(DuplicateFilter filter, int sender, int reference) {
        CompletableFuture<Boolean> own = new CompletableFuture<>();
        return filter.firstAcceptance(TetraAddress.of(sender), "", transfer(reference), own, Duration.ofMinutes(2), 0)
                != own;
    }

    private Object radio(String method, Object[] args) {
        if (!method.equals("send")) return method.equals("maxBytes") ? 100 : method.equals("hasReports");
        ((TetraConnection.SendListener) args[1]).onTaken();
        tried.add(((TetraConnection.Frame) args[0]).to());
        return outcome;
    }

    private Departure departure(int to) {
        return stub(Departure.class, (method, args) -> switch (method) {
            case "destination" -> TetraAddress.of(to);
            case "header", "body" -> Bytes.utf8("x");
            case "isExpired", "isWithheld", "isSuperseded", "isUrgent" -> false;
            case "headStartNs" -> 0L;
            case "copyId" -> new CopyId(new TelegramId(1, 1), 0);
            case "hashCode" -> to;
            case "dropped" -> dropped.add(args[0]);
            default -> null;
        });
    }
}
