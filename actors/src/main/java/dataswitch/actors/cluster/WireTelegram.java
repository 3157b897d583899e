package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.actors.telegram.JourneyNumber;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Telegram} between two nodes. Its times are relative to the moment of sending, since the nodes' clocks need
 * not agree.
 *
 * @param journey see {@link JourneyNumber}
 * @param identity null if the sender is of release 0.1.0
 */
public record WireTelegram(
        Address source,
        Address destination,
        int deliveryPort,
        Bytes header,
        Bytes body,
        long ageMicros,
        Precedence precedence,
        long journey,
        @Nullable Identity identity) {

    /**
     * With the journey number, {@code epochNs} makes up the id. {@code reference} is null unless the sender has asked
     * for receipts.
     */
    public record Identity(
            long epochNs,
            int copy,
            long remainingMicros,
            @Nullable String reference) {
        Identity withReference(@Nullable String other) {
            return new Identity(epochNs, copy, remainingMicros, other);
        }
    }

    public static WireTelegram of(Telegram telegram, long nowNs) {
        ReceiptRequest receipt = telegram.receipt();
        return new WireTelegram(
                telegram.source(),
                telegram.destination(),
                telegram.deliveryPort(),
                telegram.header(),
                telegram.body(),
                NANOSECONDS.toMicros(Math.max(0, nowNs - telegram.arrivedNs())),
                telegram.precedence(),
                JourneyNumber.of(telegram.id()),
                new Identity(
                        telegram.id().epochNs(),
                        telegram.copy(),
                        NANOSECONDS.toMicros(telegram.expiresNs() - nowNs),
                        receipt == null ? null : receipt.reference()));
    }

    WireTelegram with(long journeyNumber, @Nullable Identity known) {
        return new WireTelegram(
                source, destination, deliveryPort, header, body, ageMicros, precedence, journeyNumber, known);
    }

    /** A telegram from release 0.1.0 gets its id here, and expires {@code maxAge} after its arrival there. */
    Telegram toTelegram(long nowNs, TelegramIds ids, Duration maxAge) {
        long arrivedNs = nowNs - MICROSECONDS.toNanos(ageMicros);
        if (identity != null) {
            long expiresNs = nowNs + MICROSECONDS.toNanos(identity.remainingMicros);
            return toTelegram(JourneyNumber.toId(journey, identity.epochNs), identity.copy, arrivedNs, expiresNs);
        }
        TelegramId fresh = ids.next(arrivedNs);
        TelegramId id = journey == JourneyNumber.NONE ? fresh : JourneyNumber.toId(journey, fresh.epochNs());
        return toTelegram(id, 0, arrivedNs, arrivedNs + maxAge.toNanos());
    }

    private Telegram toTelegram(TelegramId id, int copy, long arrivedNs, long expiresNs) {
        String reference = reference();
        return new Telegram(
                id,
                copy,
                source,
                destination,
                deliveryPort,
                header,
                body,
                precedence,
                arrivedNs,
                expiresNs,
                reference == null ? null : new ReceiptRequest(source, reference));
    }

    @Nullable
    String reference() {
        return identity == null ? null : identity.reference;
    }
}
