package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes one telegram of what the opener of each TCP connection sends, up to the first close by either side. */
final class CapturedConnections {
    private static final int FIN = 1;
    private static final int SYN = 2;
    private static final int RST = 4;
    private static final int ACK = 16;
    private static final int MAX_TELEGRAM_BYTES = 16 << 20;
    private static final int MAX_CLOSED = 50_000;
    private static final String INCOMPLETE = "TCP connections that were reset, lack a part or did not end";

    private record Pair(Endpoint opener, Endpoint listener) {}

    private final Telegrams.Filter filter;
    private final Skips skips;
    private final ReassemblyTable<Pair> open;

    /** Those that are dealt with, by their first sequence number, so that their late segments count for nothing. */
    private final Map<Pair, Integer> closed = new LinkedHashMap<>();

    CapturedConnections(Telegrams.Filter filter, Skips skips) {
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
        ReassemblyTable.Work work = open.take(pair);
        if ((flags & (SYN | ACK)) == SYN && (work == null || work.origin() != first)) work = start(pair, first, work);
        if (work != null) return fromOpener(nowNs, pair, work, flags, first - work.origin(), data);
        Pair reverse = new Pair(to, from);
        work = open.take(reverse);
        if (work != null) {
            // The switch closes first when a sender goes quiet, and acknowledges all that it has read.
            int read = segment.number(8, 4) - work.origin();
            if ((flags & FIN) != 0 && read > 0) work.buffer().endAt(read);
            return settle(nowNs, reverse, work, flags);
        }
        if (!data.isEmpty() && !closed.containsKey(pair) && !closed.containsKey(reverse)) {
            skips.add("TCP connections whose start was not captured");
            close(pair, 0);
        }
        return null;
    }

    private ReassemblyTable.@Nullable Work start(Pair pair, int origin, ReassemblyTable.@Nullable Work former) {
        if (former != null && !former.buffer().isEmpty()) skips.add(INCOMPLETE);
        if (Objects.equals(closed.get(pair), origin)) return null;
        if (filter.wants(Service.TCP, pair.listener))
            return new ReassemblyTable.Work(new FragmentBuffer(), origin, 0, 0);
        close(pair, origin);
        return null;
    }

    private @Nullable CapturedTelegram fromOpener(
            long nowNs, Pair pair, ReassemblyTable.Work work, int flags, int offset, Bytes data) {
        if ((long) offset + data.size() > MAX_TELEGRAM_BYTES) {
            skips.add("TCP connections of over 16 MiB");
            close(pair, work.origin());
            return null;
        }
        if (offset >= 0) work.buffer().add(offset, data);
        if (offset >= 0 && (flags & FIN) != 0) work.buffer().endAt(offset + data.size());
        return settle(nowNs, pair, work, flags);
    }

    private @Nullable CapturedTelegram settle(long nowNs, Pair pair, ReassemblyTable.Work work, int flags) {
        Bytes whole = work.buffer().whole();
        if (whole == null && (flags & RST) == 0) {
            open.put(pair, work.buffer(), work.origin(), nowNs);
            return null;
        }
        close(pair, work.origin());
        if (whole != null && !whole.isEmpty()) {
            return Dissector.captured(nowNs, Service.TCP, pair.opener, pair.listener, whole);
        }
        skips.add(work.buffer().isEmpty() ? "TCP connections that carried nothing" : INCOMPLETE);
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
