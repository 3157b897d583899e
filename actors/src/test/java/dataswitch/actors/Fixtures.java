package dataswitch.actors;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.InstantSource;
import java.util.List;

/** The parts of a node that many tests need and few care about. */
public final class Fixtures {
    private Fixtures() {}

    public static TelegramTracking tracking() {
        return tracking(new PrometheusRegistry());
    }

    public static TelegramTracking tracking(PrometheusRegistry registry) {
        return TelegramTracking.create(
                registry,
                new WallClock(System::nanoTime, InstantSource.system()),
                new KnownGateways(),
                List.of(),
                Fixtures::failOn);
    }

    /** A telegram from and to one address, which arrived at time 0. */
    public static Telegram telegram(Address address, Bytes body, long expiresNs) {
        return new Telegram(
                new TelegramId(1, 1),
                0,
                address,
                address,
                address.port(),
                Bytes.EMPTY,
                body,
                Precedence.ORDINARY,
                0,
                expiresNs,
                null);
    }

    /** For a test in which no fault may happen. */
    public static void failOn(Throwable cause) {
        throw new AssertionError(cause);
    }
}
