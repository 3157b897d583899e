package dataswitch.streams.tetra.sds;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DuplicateFilterTest {
    private final DuplicateFilter duplicates = new DuplicateFilter();
    private CompletableFuture<Boolean> accepted;

    private boolean isDuplicate(int reference, String payload, ReportRequest reports, int atSecond) {
        SdsMessage.Transfer transfer =
                new SdsMessage.Transfer(130, reports, false, reference, null, Bytes.utf8(payload));
        accepted = new CompletableFuture<>();
        return duplicates.firstAcceptance(
                        TetraAddress.of(1), "", transfer, accepted, Duration.ofMinutes(2), SECONDS.toNanos(atSecond))
                != accepted;
    }

    @Test
    void differentPayloadsWithTheSameHashCodeAreNotDuplicates() {
        assertThat(isDuplicate(5, "\u001F\u0000", ReportRequest.RECEIVED, 0)).isFalse();
        assertThat(isDuplicate(5, "\u0000\u0001", ReportRequest.RECEIVED, 0)).isFalse();
    }

    @Test
    void aTransferThatWasNotAcceptedMayBeSentAgain() {
        isDuplicate(1, "a", ReportRequest.RECEIVED, 0);
        accepted.complete(false);
        assertThat(isDuplicate(1, "a", ReportRequest.RECEIVED, 1)).isFalse();
    }

    @Test
    void aDuplicateHasTheSameReferenceAndPayloadWithinTheWindow() {
        assertThat(isDuplicate(1, "a", ReportRequest.RECEIVED, 0)).isFalse();
        assertThat(isDuplicate(1, "b", ReportRequest.RECEIVED, 1)).isFalse();
        assertThat(isDuplicate(1, "a", ReportRequest.RECEIVED, 119)).isTrue();
        assertThat(isDuplicate(1, "a", ReportRequest.RECEIVED, 120)).isFalse();
    }

    @Test
    void aReferenceThatWrapsAroundIsNotADuplicate() {
        for (int i = 0; i < 600; i++) {
            assertThat(isDuplicate(i % 256, "a", ReportRequest.RECEIVED, 0)).isFalse();
        }
    }

    @Test
    void aSensorThatNeverChangesItsReferenceIsNotFiltered() {
        for (int second = 0; second < 100; second += 10) {
            assertThat(isDuplicate(0, "ok", ReportRequest.NONE, second)).isFalse();
        }
    }
}
