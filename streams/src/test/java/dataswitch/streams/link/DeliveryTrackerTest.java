package dataswitch.streams.link;

import static dataswitch.streams.link.DeliveryStage.CONSUMED;
import static dataswitch.streams.link.DeliveryStage.FAILED;
import static dataswitch.streams.link.DeliveryStage.RECEIVED;
import static dataswitch.streams.link.DeliveryStage.UNCONFIRMED;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tracker of a telegram in two parts. */
class DeliveryTrackerTest {
    private LinkFixture fixture;
    private DeliveryTracker tracker;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        fixture = new LinkFixture(folder);
        GatewayAttachment attachment = new GatewayAttachment(fixture.gateway, fixture.context);
        tracker = new DeliveryTracker(DeliveryReporter.of(attachment, LinkFixture.telegram().departure), 2);
    }

    private List<String> reports() {
        return fixture.reports.stream()
                .map(it -> it.destination() + " " + it.stage() + " " + it.reference() + " " + it.status())
                .toList();
    }

    @Test
    void aStageIsReportedOnceWhenEveryPartHasReachedIt() {
        tracker.onPartReached(1, RECEIVED, "00");
        tracker.onPartReached(1, RECEIVED, "00");
        tracker.onPartReached(0, CONSUMED, "02");
        assertThat(reports()).isEmpty();

        tracker.onPartReached(0, RECEIVED, "00");
        tracker.onPartReached(0, RECEIVED, "00");
        assertThat(reports()).containsExactly("1 RECEIVED - 00");
    }

    @Test
    void theFirstPartThatFailsFailsTheTelegram() {
        tracker.onPartReached(1, FAILED, "EXPIRED");
        tracker.onPartReached(0, FAILED, "UNDELIV");
        assertThat(reports()).containsExactly("1 FAILED - EXPIRED");
    }

    @Test
    void aLateReportStillCountsAfterATimeout() {
        tracker.onPartReached(0, RECEIVED, "00");
        tracker.onPartReached(1, UNCONFIRMED, "");
        tracker.onPartReached(1, RECEIVED, "00");
        assertThat(reports()).containsExactly("1 UNCONFIRMED - -", "1 RECEIVED - 00");
    }

    @Test
    void reportsQuoteTheFirstReferenceThatIsNotEmpty() {
        List.of("", "7", "8").forEach(tracker::onReference);
        tracker.onPartReached(1, FAILED, "");
        assertThat(reports()).containsExactly("1 FAILED 7 -");
    }

    @Test
    void eachMemberOfAGroupIsReportedOnceUnderItsOwnAddress() {
        for (int member : List.of(5, 6, 5)) tracker.onMemberReached(TetraAddress.of(member), RECEIVED, "00");
        assertThat(reports()).containsExactly("5 RECEIVED - 00", "6 RECEIVED - 00");
    }
}
