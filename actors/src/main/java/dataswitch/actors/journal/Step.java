package dataswitch.actors.journal;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryStage;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * One thing that has happened to one copy.
 *
 * @param afterMicros how long after the time in the telegram's id it happened
 * @param ends present in a copy's first step on each node, and in the steps that a search looks for
 */
public record Step(
        CopyId copyId,
        StepKind kind,
        long afterMicros,
        @Nullable Ends ends,
        Detail detail) {
    /**
     * The gateways of a copy, and the applications that owned them at the time.
     *
     * @param toApplication empty if the copy was refused before it reached that application
     * @param lifetimeS how long the copy may wait
     */
    public record Route(int fromGateway, String fromApplication, int toGateway, String toApplication, long lifetimeS) {}

    /**
     * A copy's source and destination.
     *
     * @param named the subscriber in a header that is no address on any gateway, or else empty
     */
    public record Ends(
            Route route,
            @Nullable Subscriber source,
            @Nullable Subscriber destination,
            String named,
            int size) {}

    /**
     * What else is known of a step. Each part may be empty or zero.
     *
     * @param word a drop's reason, a report's stage, or {@link #TEST}
     * @param note the repairs of an arrival, the routing rule behind a drop, or the network's status in a report
     * @param reference the network's own id for the telegram
     * @param count the parts on a link, or the telegrams ahead in a queue
     * @param reportWithinS how long a link waits for the far end's report
     */
    public record Detail(
            String word, String note, String reference, String link, int count, long reportWithinS, Bytes body) {
        public static final String TEST = "test";
        static final Detail NONE = of("", "");

        static Detail of(String word, String note) {
            return new Detail(word, note, "", "", 0, 0, Bytes.EMPTY);
        }
    }

    public Instant time() {
        return Instant.EPOCH.plusNanos(copyId.telegram().epochNs()).plus(afterMicros, ChronoUnit.MICROS);
    }

    public boolean isReportOf(DeliveryStage stage) {
        return kind == StepKind.REPORTED && detail.word.equals(Words.of(stage));
    }
}
