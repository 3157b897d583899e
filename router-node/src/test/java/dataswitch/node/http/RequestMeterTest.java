package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.streams.ReadBudget;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;

class RequestMeterTest {
    private static final ByteString LINE = ByteString.fromString("Accept: */*\r\n");
    private static final ByteString PIECE = ByteString.fromArray(new byte[RequestMeter.PIECE_BYTES]);

    private final AtomicLong clockNs = new AtomicLong();
    private final ReadBudget bodies = new ReadBudget(() -> 4L * PIECE.size());
    private final RequestMeter meter = new RequestMeter(bodies, clockNs::get);

    private void passTime(int seconds) {
        clockNs.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
    }

    @Test
    void eachHeadHasAMinuteFromItsFirstByte() {
        for (int request = 0; request < 2; request++) {
            passTime(50);
            assertThat((Object) meter.pass(LINE)).isSameAs(LINE);
            passTime(59);
            assertThat((Object) meter.pass(LINE)).isSameAs(LINE);
            meter.serve(() -> CompletableFuture.completedStage(HttpResponse.create()));
        }
        meter.pass(LINE);
        passTime(60);
        assertThat(meter.pass(LINE).size()).isGreaterThan(RequestMeter.PIECE_BYTES);
    }

    @Test
    void aFinishedBodyReleasesItsMemoryAndARefusedBodyIsNotPassedOn() {
        for (int request = 0; request < 3; request++) {
            CompletableFuture<HttpResponse> routed = new CompletableFuture<>();
            meter.serve(() -> routed);
            for (int i = 0; i < 6; i++) assertThat((Object) meter.pass(PIECE)).isSameAs(PIECE);
            routed.complete(HttpResponse.create());
        }
        CompletableFuture<HttpResponse> routed = new CompletableFuture<>();
        CompletionStage<HttpResponse> answer = meter.serve(() -> routed);
        for (int i = 0; i < 7; i++) meter.pass(PIECE);
        routed.complete(HttpResponse.create());
        assertThat(answer.toCompletableFuture().join().status().intValue()).isEqualTo(503);
        assertThat(meter.pass(LINE).size()).isZero();
    }
}
