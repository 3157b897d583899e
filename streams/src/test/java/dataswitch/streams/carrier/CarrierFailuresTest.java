package dataswitch.streams.carrier;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.protocol.DropReason;
import dataswitch.streams.RecordingDeparture;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No failure on a carrier's link leaves a telegram unsettled, and a fault of our own is counted. */
class CarrierFailuresTest {
    private final List<CarrierSend> sends = new ArrayList<>();
    private final RecordingDeparture telegram = LinkFixture.telegram();
    private LinkFixture fixture;
    private CarrierDriver driver;
    private GatewayAttachment attachment;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        fixture = new LinkFixture(folder);
        Carrier carrier = stub(Carrier.class, (method, args) -> switch (method) {
            case "window" -> 1;
            case "idleNs" -> 0L;
            case "send" -> sends.add((CarrierSend) args[0]);
            default -> null;
        });
        driver = new CarrierDriver(fixture.context, gateways -> carrier);
        attachment = driver.attach(fixture.gateway);
        driver.connect(fixture.link);
        driver.send(0);
    }

    private void offer(RecordingDeparture next) throws IOException {
        attachment.offer(List.of(next.departure));
        driver.send(0);
    }

    @Test
    void aFaultBeforeTheCarrierHasATelegramDropsOnlyThatTelegram() throws IOException {
        offer(telegram.failingIn("source"));
        offer(LinkFixture.telegram());

        assertThat(telegram.settlements).containsExactly(DropReason.SEND_FAILED);
        assertThat(fixture.failures).hasSize(1);
        assertThat(sends).hasSize(1);
    }

    @Test
    void aTelegramThatIsRefusedUntilItExpiresIsReportedWithTheLastStatus() throws IOException {
        offer(telegram);
        sends.get(0).backOff("08");
        driver.send(0);
        assertThat(fixture.reports).isEmpty();

        telegram.expire();
        driver.send(0);

        assertThat(telegram.settlements).containsExactly(DropReason.EXPIRED);
        assertThat(fixture.reports)
                .extracting(it -> it.stage() + " " + it.status())
                .containsExactly("FAILED 08");
    }

    @Test
    void aFaultInADeliveryReportStillSettlesTheTelegram() throws IOException {
        fixture.faultyObserverMethod = "reached";
        offer(telegram);
        sends.get(0).taken("1");

        assertThat(telegram.settlements).containsExactly("delivered");
        assertThat(fixture.failures).hasSize(1);
    }

    @Test
    void aFaultInSettlingDoesNotHoldUpTheClose() throws IOException {
        offer(telegram.failingIn("delivered"));
        sends.get(0).taken("1");

        assertThat(attachment.close()).isDone();
        assertThat(fixture.failures).hasSize(1);
    }

    @Test
    void anErrorOnASendingThreadFailsItsTelegram() throws IOException {
        offer(telegram);
        try (ConnectionPerSendPool pool = new ConnectionPerSendPool(fixture.context, () -> {})) {
            pool.send(sends.get(0), () -> {
                throw new StackOverflowError();
            });
        }

        assertThat(telegram.settlements).containsExactly(DropReason.SEND_FAILED);
        assertThat(fixture.failures).hasSize(1);
    }

    @Test
    void afterAFaultInAProbeTheNextProbeEndsTheOutage() throws IOException {
        AtomicInteger probes = new AtomicInteger();
        offer(telegram);
        try (ConnectionPerSendPool pool = new ConnectionPerSendPool(fixture.context, () -> {
            if (probes.incrementAndGet() == 1) throw new IllegalStateException("injected");
        })) {
            pool.send(sends.get(0), () -> {
                throw new IOException("unreachable");
            });
            await().until(() -> !telegram.settlements.isEmpty());
            await().until(() -> {
                fixture.nowNs.addAndGet(SECONDS.toNanos(2));
                return pool.outage() == null;
            });
        }

        assertThat(probes).hasValue(2);
        assertThat(fixture.failures).hasSize(1);
    }
}
