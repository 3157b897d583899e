package dataswitch.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.telegram.JourneyNumber;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.TelegramId;
import java.io.NotSerializableException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WireTelegramTest {
    private static final Address ADDRESS = new Address(IpAddress.v4(1), 1);
    private static final Duration OWN_MAX_AGE = Duration.ofSeconds(1);

    private final TelegramIds ids = Fixtures.tracking().ids();

    @Test
    void aTelegramKeepsItsEnvelopeOnANodeWhoseClockDiffers() throws NotSerializableException {
        TelegramId id = ids.next();
        WireTelegram sent = WireTelegram.of(telegram(id, 1_000, 9_000), 3_000);

        assertThat(overTheWire(sent).toTelegram(503_000, ids, OWN_MAX_AGE)).isEqualTo(telegram(id, 501_000, 509_000));
    }

    @Test
    void aTelegramFromRelease010GetsAnIdAndKeepsItsJourney() throws NotSerializableException {
        WireTelegram sent = WireTelegram.of(telegram(ids.next(), 1_000, 9_000), 3_000);
        WireTelegram untraced = overTheWire(sent.with(JourneyNumber.NONE, null));

        Telegram traced = overTheWire(sent.with(77, null)).toTelegram(503_000, ids, OWN_MAX_AGE);

        assertThat(JourneyNumber.of(traced.id())).isEqualTo(77);
        assertThat(traced.expiresNs()).isEqualTo(501_000 + OWN_MAX_AGE.toNanos());
        assertThat(untraced.toTelegram(0, ids, OWN_MAX_AGE).id())
                .isNotEqualTo(untraced.toTelegram(0, ids, OWN_MAX_AGE).id());
    }

    private static Telegram telegram(TelegramId id, long arrivedNs, long expiresNs) {
        return new Telegram(
                id,
                3,
                ADDRESS,
                ADDRESS,
                2,
                Bytes.utf8("<"),
                Bytes.utf8("hi"),
                Precedence.EMERGENCY,
                arrivedNs,
                expiresNs,
                null);
    }

    private static WireTelegram overTheWire(WireTelegram telegram) throws NotSerializableException {
        KryoSerializer kryo = new KryoSerializer();
        byte[] bytes = kryo.toBinary(
                new PeerMessage.Batch(1, 2, 3, List.of(new PeerMessage.ShardBatch("ip.1", false, List.of(telegram)))));
        return ((PeerMessage.Batch) kryo.fromBinary(bytes, "1"))
                .shardBatches()
                .get(0)
                .telegrams()
                .get(0);
    }
}
