package dataswitch.actors.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Counted;
import dataswitch.config.RecordingSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.recording.RecordingCodec;
import dataswitch.streams.Arrival;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
    private static final Arrival.Received ARRIVAL =
            new Arrival.Received(Service.UDP, IpAddress.v4(9), 9, Bytes.wrap(new byte[67]), 0);

    @TempDir
    Path folder;

    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final AtomicLong clockNs = new AtomicLong();
    private final InstantSource wallClock = InstantSource.fixed(Instant.ofEpochSecond(100));
    private final RecordingQueue.Counts counts = new RecordingQueue.Counts(1);

    @Test
    void filesStayWithinTheirSizeAndNumberAndAreTheOwnersAlone() throws IOException {
        record(queue(), settings("a"), 45);
        assertThat(names()).containsExactly("a.000003.dsr", "a.000004.dsr", "a.000005.dsr");
        Path full = folder.resolve("a.000004.dsr");
        assertThat(full).hasSize(10 + 10 * 100);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(full)))
                .isEqualTo("rw-------");
        assertThat(counts.written().sum()).isEqualTo(45);
    }

    @Test
    void aRestartStartsTheNextFileAndLeavesThoseOfOthersAlone() throws IOException {
        Files.createFile(folder.resolve("a.notes.dsr"));
        record(queue(), settings("b"), 1);
        record(queue(), settings("a.000001"), 1);
        for (int restart = 0; restart < 4; restart++) record(queue(), settings("a"), 1);
        assertThat(names())
                .containsExactly(
                        "a.000001.000001.dsr",
                        "a.000002.dsr",
                        "a.000003.dsr",
                        "a.000004.dsr",
                        "a.notes.dsr",
                        "b.000001.dsr");
    }

    @Test
    void aFileThatIsTakenAwayIsReplacedByAWholeOne() throws IOException {
        RecordingQueue queue = queue();
        record(queue, settings("a"), 2);
        Files.delete(folder.resolve("a.000001.dsr"));
        record(queue, settings("a"), 1);
        assertThat(folder.resolve("a.000001.dsr")).hasSize(110);
    }

    @Test
    void theTimeIsThatOfArrivalHoweverLateTheDiskIs() throws IOException {
        clockNs.set(7_000_000_000L);
        record(queue(), settings("a"), 1);
        Bytes file = Bytes.wrap(Files.readAllBytes(folder.resolve("a.000001.dsr")));
        assertThat(RecordingCodec.decode(file.drop(18)).orElseThrow().epochNs()).isEqualTo(93_000_000_000L);
    }

    @Test
    void aDiskThatHangsHoldsUpNeitherAGatewayNorAStopAndIsLoggedOnce() {
        Semaphore disk = new Semaphore(0);
        RecordingSink hanging = new RecordingSink() {
            @Override
            public long room(RecordingSettings settings) {
                return 1000;
            }

            @Override
            public void append(RecordingSettings settings, ByteBuffer entries) {
                disk.acquireUninterruptibly();
            }
        };
        RecordingQueue queue = new RecordingQueue(1000, hanging, wallClock, clockNs::get, failures::add);
        Recorder recorder = new Recorder(new PrometheusRegistry(), settings("a"), queue, clockNs::get);
        recorder.configure(settings("a"));
        assertThat(recorder.tap(2)).isNull();
        Consumer<Arrival.Received> tap = recorder.tap(1);
        for (int i = 0; i < 100; i++) tap.accept(ARRIVAL);
        assertThat(recorder.warning().orElseThrow()).contains("does not keep up");
        for (int seconds : new int[] {59, 59, 61}) {
            clockNs.addAndGet(seconds * 1_000_000_000L);
            tap.accept(ARRIVAL);
            assertThat(recorder.warning().isPresent()).isEqualTo(seconds > 60);
        }
        recorder.close(Duration.ofMillis(1));
        disk.release(100);
    }

    @Test
    void aBugOnTheRecordersThreadIsReportedAndCostsOneTelegram() {
        Error bug = new AssertionError("injected");
        InstantSource failingOnce = () -> {
            if (failures.isEmpty()) throw bug;
            return wallClock.instant();
        };
        PrometheusRegistry registry = new PrometheusRegistry();
        RecordingQueue queue = new RecordingQueue(1000, new RotatingFiles(), failingOnce, clockNs::get, failures::add);
        Recorder recorder = new Recorder(registry, settings("a"), queue, clockNs::get);
        recorder.configure(settings("a"));

        for (int i = 0; i < 3; i++) recorder.tap(1).accept(ARRIVAL);
        recorder.close(Duration.ofSeconds(60));

        assertThat(failures).containsExactly(bug);
        assertThat(Counted.of(registry, "dataswitch_recording_missed", "write-failed"))
                .isOne();
        assertThat(Counted.of(registry, "dataswitch_recording_written", "1")).isEqualTo(2);
    }

    private RecordingQueue queue() {
        return new RecordingQueue(1 << 20, new RotatingFiles(), wallClock, clockNs::get, failures::add);
    }

    private RecordingSettings settings(String name) {
        return new RecordingSettings(Set.of(1), folder, name, 1024, 3);
    }

    private void record(RecordingQueue queue, RecordingSettings settings, int count) {
        for (int i = 0; i < count; i++) queue.offer(counts, ARRIVAL);
        while (!queue.isEmpty()) queue.write(settings);
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
