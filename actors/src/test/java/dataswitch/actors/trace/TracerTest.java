package dataswitch.actors.trace;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class TracerTest {
    private static final Tracer.StepFilter ALL = new Tracer.StepFilter() {
        @Override
        public boolean maySee(TraceStep step) {
            return true;
        }

        @Override
        public boolean wants(TraceStep step) {
            return true;
        }
    };

    private final Tracer tracer = new Tracer();

    private TraceStep from(int sender) {
        return TraceStep.of(
                Instant.EPOCH,
                Place.gateway(1),
                new TelegramDetails(null, new Address(IpAddress.v4(sender), 1), null, Bytes.wrap(new byte[2000])),
                TraceEvent.Plain.ROUTED);
    }

    @Test
    void stepsThatDoNotFitAreCountedAndAnUnreadTraceIsClosed() {
        tracer.read(1, ALL, 0);
        for (int i = 0; i < Tracer.MAX_UNREAD + 7; i++) tracer.add(from(i));

        Tracer.Reading reading = tracer.read(1, ALL, 0).orElseThrow();
        assertThat(reading.skipped()).isEqualTo(7);
        assertThat(reading.steps())
                .hasSize(Tracer.MAX_UNREAD)
                .allMatch(step -> step.telegram().content().size() == TraceStep.KEPT_BYTES);
        tracer.closeUnread(SECONDS.toNanos(5));
        assertThat(tracer.isOn()).isTrue();
        tracer.closeUnread(SECONDS.toNanos(6));
        assertThat(tracer.isOn()).isFalse();
        assertThat(tracer.read(1, ALL, 0).orElseThrow().opened()).isTrue();
    }

    @Test
    void aFloodFromManySendersPushesOutNoDropOfAnotherReason() {
        RecentDrops drops = new RecentDrops(() -> 10);
        RecentDrops.Owners owners = new RecentDrops.Owners("fleet", "fleet");
        drops.add(DropReason.EXPIRED, from(0), owners);
        for (int sender = 1; sender <= 1000; sender++) drops.add(DropReason.UNKNOWN_SOURCE, from(sender), owners);

        assertThat(drops.all())
                .hasSize(10)
                .extracting(it -> it.step().telegram().source())
                .contains(from(0).telegram().source(), from(1000).telegram().source());
    }
}
