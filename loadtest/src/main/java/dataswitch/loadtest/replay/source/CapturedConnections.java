package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reassembles captured TCP connections. The telegram is what the opener sends until either side closes. */
final class CapturedConnections {
    private static final int FIN = 1;
    private static final int SYN = 2;
    private static final int RST = 4;
    private static final int ACK = 16;
    private static final int MAX_TELEGRAM_BYTES = 16 << 20;
    private static final int MAX_CLOSED = 50_000;
    private static final String INCOMPLETE = "TCP connections that were reset, lack a part or did not end";

    private record Pair(Endpoint opener, Endpoint listener) {}

    private final TelegramReader.Filter filter;
    private final SkipCounter skips;
    private final ReassemblyTable<Pair> open;

    /** The finished connections with their first sequence numbers, kept so that their late segments are ignored. */
    private final Map<Pair, Integer> closed = new LinkedHashMap<>();

    CapturedConnections(TelegramReader.Filter filter, SkipCounter skips) {
        this.filter = filter;
        this.skips = skips;
        this.open = new ReassemblyTable<>(() -> skips.add(INCOMPLETE));
    }

    @Nullable
    CapturedTelegram take(long nowNs, Endpoint from, Endpoint to, Bytes segment) {
        int flags = segment.at(13);
        int first = segment.number(4, 4) + ((flags & SYN) == 0 ? 0 : 1);
        Bytes data = segment.slice(20, segment.size()).drop((segment.at(12) >> 4) * 4 - 20);
        Pair pair = new Pair(from, to);
        open.expire(nowNs);
        ReassemblyTable.Partial partial = open.take(pair);
        if ((flags & (SYN | ACK)) == SYN && (partial == null || partial.origin() != first)) {
            partial = start(pair, first, partial);
        }
        if (partial != null) return fromOpener(nowNs, pair, partial, flags, first - partial.origin(), data);
        Pair reverse = new Pair(to, from);
        partial = open.take(reverse);
        if (partial != null) {
            // When a sender goes quiet, the switch closes first, and its FIN acknowledges all that it has read.
            int read = segment.number(8, 4) - partial.origin();
            if ((flags & FIN) != 0 && read > 0) partial.buffer().endAt(read);
            return settle(nowNs, reverse, partial, flags);
        }
        if (!data.isEmpty() && !closed.containsKey(pair) && !closed.containsKey(reverse)) {
            skips.add("TCP connections whose start was not captured");
            close(pair, 0);
        }
        return null;
    }

    private ReassemblyTable.@Nullable Partial start(Pair pair, int origin, ReassemblyTable.@Nullable Partial former) {
        if (former != null && !former.buffer().isEmpty()) skips.add(INCOMPLETE);
        if (Objects.equals(closed.get(pair), origin)) return null;
        if (filter.wants(Service.TCP, pair.listener)) {
            return new ReassemblyTable.Partial(new FragmentBuffer(), origin, 0, 0);
        }
        close(pair, origin);
        return null;
    }

    private @Nullable CapturedTelegram fromOpener(
            long nowNs, Pair pair, ReassemblyTable.Partial partial, int flags, int offset, Bytes data) {
        if ((long) offset + data.size() > MAX_TELEGRAM_BYTES) {
            skips.add("TCP connections of over 16 MiB");
            close(pair, partial.origin());
            return null;
        }
        if (offset >= 0) partial.buffer().add(offset, data);
        if (offset >= 0 && (flags & FIN) != 0) partial.buffer().endAt(offset + data.size());
        return settle(nowNs, pair, partial, flags);
    }

    private @Nullable CapturedTelegram settle(long nowNs, Pair pair, ReassemblyTable.Partial partial, int flags) {
        Bytes whole = partial.buffer().whole();
        if (whole == null && (flags & RST) == 0) {
            open.put(pair, partial.buffer(), partial.origin(), nowNs);
            return null;
        }
        close(pair, partial.origin());
        if (whole != null && !whole.isEmpty()) {
            return Dissector.captured(nowNs, Service.TCP, pair.opener, pair.listener, whole);
        }
        skips.add(partial.buffer().isEmpty() ? "TCP connections that carried nothing" : INCOMPLETE);
        return null;
    }

    private void close(Pair pair, int origin) {
        closed.put(pair, origin);
        if (closed.size() > MAX_CLOSED) closed.remove(closed.keySet().iterator().next());
    }

    void end() {
        open.end();
    }
}
