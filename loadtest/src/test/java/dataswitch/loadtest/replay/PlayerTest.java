package dataswitch.loadtest.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.recording.Recorded;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlayerTest {
    private static final Duration LONG = Duration.ofDays(1);

    @TempDir
    Path folder;

    private final AtomicLong clockNs = new AtomicLong();
    private final List<String> sent = new ArrayList<>();
    private long upFromNs;
    private boolean refuses;

    @Test
    void thePaceIsTheOriginalDividedByTheSpeed() throws IOException {
        play(new ReplaySchedule(10, 1, LONG), LONG, 5000, 6000, 9000);
        assertThat(sent).containsExactly("0 1000001", "100 1000001", "400 1000001");
    }

    @Test
    void fleetsAreSpreadOverASecondAmongLaterTelegrams() throws IOException {
        play(new ReplaySchedule(1, 2, LONG), LONG, 0, 200);
        assertThat(sent).containsExactly("0 1000001", "200 1000001", "500 1000002", "700 1000002");
    }

    @Test
    void aLongPauseIsShortenedAndAClockThatWasSetBackKeepsThePace() throws IOException {
        play(new ReplaySchedule(1, 1, Duration.ofSeconds(2)), LONG, 0, 3_600_000, 60_000, 60_300);
        assertThat(sent).containsExactly("0 1000001", "2000 1000001", "2000 1000001", "2300 1000001");
    }

    @Test
    void theLimitEndsAPause() throws IOException {
        play(new ReplaySchedule(1, 1, LONG), Duration.ofSeconds(1), 0, 3_600_000);
        assertThat(sent).hasSize(1);
        assertThat(clockNs).hasValue(1_000_000_000);
    }

    @Test
    void thePaceStartsWhenTheLinkIsUp() throws IOException {
        upFromNs = 3_000_000_000L;
        play(new ReplaySchedule(1, 1, LONG), LONG, 0, 200);
        assertThat(sent).containsExactly("3000 1000001", "3200 1000001");
    }

    @Test
    void aTargetThatTakesNothingEndsTheReplay() {
        upFromNs = Long.MAX_VALUE;
        assertThatThrownBy(() -> play(new ReplaySchedule(1, 1, LONG), LONG, 0)).hasMessageContaining("took nothing");
    }

    @Test
    void aTargetThatRefusesEverythingEndsTheReplay() {
        refuses = true;
        long[] everySecond =
                LongStream.range(0, 100).map(second -> 1000 * second).toArray();
        assertThatThrownBy(() -> play(new ReplaySchedule(1, 1, LONG), LONG, everySecond))
                .hasMessageContaining("took nothing");
        assertThat(sent).hasSize(32);
    }

    private void play(ReplaySchedule schedule, Duration limit, long... timesMs) throws IOException {
        Bytes file = RecordingCodec.FILE_HEADER;
        for (long ms : timesMs) {
            file = file.concat(RecordingCodec.encode(
                    new Recorded(ms * 1_000_000, Service.SDS, 131, TetraAddress.of(7034), 0, Bytes.of(1))));
        }
        Playlist playlist = new Playlist(List.of(Files.write(folder.resolve("a"), file.toArray())), error -> {});
        Target target = Target.parse("131=sdr 127.0.0.1:1 131");
        TrafficSelector selector =
                new TrafficSelector(new ReplayPlan(List.of(target), new CaptureSummary()), Set.of(), new SkipCounter());
        Player.Clock clock = new Player.Clock(clockNs::get, clockNs::addAndGet, () -> false);
        try (TelegramReader reader = new TelegramReader(playlist, selector, new SkipCounter(), error -> {})) {
            new Player(
                            Map.of(target, new FakeSender()),
                            selector,
                            schedule,
                            new AddressMapper(List.of(), Map.of()),
                            clock)
                    .play(reader, limit);
        }
    }

    private final class FakeSender implements TelegramSender {
        @Override
        public boolean offer(Subscriber sender, Bytes telegram) {
            return clockNs.get() >= upFromNs && sent.add(clockNs.get() / 1_000_000 + " " + sender);
        }

        @Override
        public boolean isIdle() {
            return true;
        }

        @Override
        public long failed() {
            return refuses ? sent.size() : 0;
        }
    }
}
