package dataswitch.loadtest.replay;

import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.ReadError;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.recording.Recorded;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A summary of the traffic in the files. A replay takes its defaults from this summary. */
public final class CaptureSummary {
    /** Enough items to choose the defaults, and few enough to read quickly. */
    public static final long SAMPLE_ITEMS = 200_000;

    private static final int MAX_FLOWS = 200_000;
    private static final int MAX_SWITCH_ADDRESSES = 16;
    private static final int FIRST_UNPRIVILEGED_PORT = 1024;

    /**
     * The traffic to one port. {@code isRecorded} is true if it comes from a recording, so the port is certainly a
     * gateway.
     */
    public record PortCounts(long telegrams, long withHeader, long bytes, boolean isRecorded) {
        PortCounts plus(PortCounts other) {
            return new PortCounts(
                    telegrams + other.telegrams,
                    withHeader + other.withHeader,
                    bytes + other.bytes,
                    isRecorded || other.isRecorded);
        }
    }

    private record Flow(RecordedPort recordedPort, IpAddress from, IpAddress to) {}

    private final Map<RecordedPort, PortCounts> recordedPorts = new LinkedHashMap<>();
    private final Set<Flow> flows = new LinkedHashSet<>();
    private long firstNs = Long.MAX_VALUE;
    private long lastNs = Long.MIN_VALUE;

    /** Reads up to {@code items} packets and entries. */
    public static CaptureSummary of(Playlist playlist, long items, SkipCounter skips, Consumer<ReadError> errors)
            throws IOException {
        return of(playlist, items, (service, receiver) -> true, skips, errors);
    }

    /** As {@link #of}, of the captured traffic that the filter wants. */
    public static CaptureSummary of(
            Playlist playlist, long items, TelegramReader.Filter filter, SkipCounter skips, Consumer<ReadError> errors)
            throws IOException {
        CaptureSummary summary = new CaptureSummary();
        try (TelegramReader reader = new TelegramReader(playlist, filter, skips, errors)) {
            AtomicLong read = new AtomicLong();
            reader.endWhen(() -> read.incrementAndGet() > items);
            for (CapturedTelegram captured = reader.next(); captured != null; captured = reader.next()) {
                summary.add(captured);
            }
        }
        return summary;
    }

    void add(CapturedTelegram captured) {
        Recorded it = captured.recorded();
        IpAddress receiver = captured.receiver();
        int headers = HeaderCodec.split(it.telegram()) instanceof HeaderCodec.Split ? 1 : 0;
        recordedPorts.merge(
                RecordedPort.of(it),
                new PortCounts(1, headers, it.telegram().size(), receiver == null),
                PortCounts::plus);
        if (receiver != null && flows.size() < MAX_FLOWS) {
            flows.add(new Flow(RecordedPort.of(it), (IpAddress) it.sender(), receiver));
        }
        firstNs = Math.min(firstNs, it.epochNs());
        lastNs = Math.max(lastNs, it.epochNs());
    }

    public Map<RecordedPort, PortCounts> recordedPorts() {
        return Collections.unmodifiableMap(recordedPorts);
    }

    public Instant first() {
        return Instant.EPOCH.plusNanos(firstNs);
    }

    public Instant last() {
        return Instant.EPOCH.plusNanos(lastNs);
    }

    /**
     * Returns the ports of a service that look like gateways: those in a recording or with headers. If there are none,
     * returns all ports from 1024 up.
     */
    List<RecordedPort> likelyGateways(Service service) {
        List<RecordedPort> all = recordedPorts.keySet().stream()
                .filter(it -> it.service() == service)
                .toList();
        List<RecordedPort> likely =
                all.stream().filter(this::isRecordedOrHasHeaders).toList();
        return likely.isEmpty()
                ? all.stream()
                        .filter(it -> it.port() >= FIRST_UNPRIVILEGED_PORT)
                        .toList()
                : likely;
    }

    private boolean isRecordedOrHasHeaders(RecordedPort recordedPort) {
        PortCounts counts = recordedPorts.get(recordedPort);
        return counts != null && (counts.isRecorded || counts.withHeader > 0);
    }

    /**
     * Guesses the addresses of the captured switch. Deliveries go to the same ports as arrivals, so only the address
     * tells them apart.
     *
     * <p>The switch is at one end of every flow. So this takes the receiver with the most peers (in a tie, the first to
     * receive), and repeats for the flows in which that receiver has no part.
     */
    public Set<IpAddress> switchAddresses(Predicate<RecordedPort> played) {
        List<Flow> left = new ArrayList<>(flows);
        left.removeIf(flow -> !played.test(flow.recordedPort) && !isRecordedOrHasHeaders(flow.recordedPort));
        Set<IpAddress> found = new LinkedHashSet<>();
        while (!left.isEmpty() && found.size() < MAX_SWITCH_ADDRESSES) {
            IpAddress hub = hub(left);
            found.add(hub);
            left.removeIf(flow -> flow.from.equals(hub) || flow.to.equals(hub));
        }
        return found;
    }

    private static IpAddress hub(List<Flow> flows) {
        Map<IpAddress, Set<IpAddress>> peers = new LinkedHashMap<>();
        for (Flow flow : flows) {
            peers.computeIfAbsent(flow.to, to -> new HashSet<>()).add(flow.from);
        }
        for (Flow flow : flows) {
            Set<IpAddress> ofSender = peers.get(flow.from);
            if (ofSender != null) ofSender.add(flow.to);
        }
        return peers.entrySet().stream()
                .reduce((best, next) -> next.getValue().size() > best.getValue().size() ? next : best)
                .orElseThrow()
                .getKey();
    }
}
