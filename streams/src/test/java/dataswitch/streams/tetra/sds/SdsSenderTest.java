package dataswitch.streams.tetra.sds;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.WakeSignal;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sender with an injected clock, and a radio that takes 300 ms for each message. */
class SdsSenderTest {
    private final List<Long> startsMs = new ArrayList<>();
    private final List<String> kinds = new ArrayList<>();
    private long nowNs;

    @Test
    void aBacklogLeavesExactlyOneGapApartAndTakesTurnsWithReports(@TempDir Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.links.radio { type = pei, device = none, min-gap = 1500ms }
                dataswitch.applications.a.gateways.192 { service = sds, link = radio, subscribers = "*" }"""));
        SdsResources resources = new SdsResources(() -> nowNs, InstantSource.system());
        LinkObserver observer = stub(LinkObserver.class, (name, args) -> null);
        TetraLinkState link =
                new TetraLinkState((TetraLinkSettings) settings.links().get(0), resources, observer);
        SdsAttachment attachment = new SdsAttachment(
                settings.gateways().get(192),
                new LinkDriver.Context(
                        "radio",
                        observer,
                        new WakeSignal(),
                        new ReadBudget(() -> 1000),
                        () -> nowNs,
                        new RateLimitedLog(SdsSender.class, () -> nowNs)));
        link.gateways().add(attachment);
        PendingSdsReports pendingReports = new PendingSdsReports(link, () -> {});
        SdsSender sender = new SdsSender(link, pendingReports, new Random(1));
        TetraConnection radio = stub(TetraConnection.class, this::radio);

        nowNs += MINUTES.toNanos(1); // An idle minute must not allow a burst.
        sender.step(radio, 0);
        attachment.offer(Collections.nCopies(3, stub(Departure.class, SdsSenderTest::departure)));
        for (int i = 0; i < 3; i++) {
            pendingReports.addRequestedReports(
                    131,
                    TetraAddress.of(2),
                    new SdsMessage.Transfer(192, ReportRequest.RECEIVED, false, i, null, Bytes.EMPTY));
        }
        for (int i = 0; i < 100; i++) {
            long idleNs = sender.step(radio, SECONDS.toNanos(1));
            nowNs += idleNs;
        }

        assertThat(startsMs).containsExactly(60_000L, 61_500L, 63_000L, 64_500L, 66_000L, 67_500L);
        assertThat(kinds).containsExactly("Report", "Transfer", "Report", "Transfer", "Report", "Transfer");
    }

    private Object radio(String method, Object[] args) {
        if (!method.equals("send")) return method.equals("maxBytes") ? 100 : false;
        ((TetraConnection.SendListener) args[1]).onStarting();
        ((TetraConnection.SendListener) args[1]).onTaken();
        startsMs.add(NANOSECONDS.toMillis(nowNs));
        kinds.add(((TetraConnection.Frame) args[0]).message().getClass().getSimpleName());
        nowNs += MILLISECONDS.toNanos(300);
        return TetraConnection.SendOutcome.DONE;
    }

    private static Object departure(String method, Object[] args) {
        return switch (method) {
            case "destination" -> TetraAddress.of(1);
            case "header", "body" -> Bytes.utf8("x");
            case "isExpired", "isWithheld", "isSuperseded", "isUrgent" -> false;
            case "headStartNs" -> 0L;
            case "copyId" -> new CopyId(new TelegramId(1, 1), 0);
            case "hashCode" -> 0;
            default -> null;
        };
    }
}
