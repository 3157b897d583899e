package dataswitch.actors.client;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.app.Send;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KnownKeysTest {
    private static final Send SEND = new Send(Bytes.EMPTY, Bytes.utf8("x"), "", false);

    private static List<KeyedSend> key(String client, int number) {
        return List.of(KeyedSend.of(new Address(new ClientName(client), 8000), "key" + number, 0, SEND)
                .acceptedAs(new TelegramId(number, 0)));
    }

    @Test
    void aFloodOfKeysPushesOutOnlyTheFloodersOldest() {
        KnownKeys keys = new KnownKeys(10);
        keys.addAccepted(key("quiet", 0));

        for (int i = 1; i <= 100; i++) keys.addAccepted(key("busy", i));

        assertThat(keys.find(key("quiet", 0))).hasSize(1);
        assertThat(IntStream.rangeClosed(1, 100)
                        .filter(i -> !keys.find(key("busy", i)).isEmpty()))
                .isEqualTo(IntStream.rangeClosed(92, 100).boxed().toList());
    }

    @Test
    void aKeyIsForgottenAfterADay() {
        KnownKeys keys = new KnownKeys(10);
        keys.addAccepted(key("cad", 1));
        keys.addAccepted(key("cad", 2));

        keys.removeExpired(2 + Duration.ofHours(24).toNanos());

        assertThat(keys.find(key("cad", 1))).isEmpty();
        assertThat(keys.find(key("cad", 2))).hasSize(1);
    }
}
