package dataswitch.streams.sms.smpp;

import static dataswitch.streams.sms.smpp.SmppFixture.settings;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BindBackoffTest {
    private static final SmppSettings SETTINGS = settings("");

    private final AtomicLong clockNs = new AtomicLong();
    private final BindBackoff backoff = new BindBackoff(clockNs::get);

    /** The link asks every four seconds, as it does after any other failure. */
    @ParameterizedTest
    @CsvSource({"0x0E, 2", "0x0F, 2", "0x53, 2", "0x0D, 13", "0x05, 150"})
    void aRefusedLoginIsTriedSeldom(int status, int bindsInTenMinutes) {
        int binds = 0;
        for (; clockNs.get() < MINUTES.toNanos(10); clockNs.addAndGet(SECONDS.toNanos(4))) {
            if (!mayBind(SETTINGS)) continue;
            binds++;
            refuse(status);
        }
        assertThat(binds).isEqualTo(bindsInTenMinutes);
    }

    @Test
    void aNewPasswordIsTriedAtOnce() {
        refuse(Pdu.BAD_PASSWORD);
        assertThat(mayBind(settings(""))).isFalse();
        assertThat(mayBind(settings("password=c"))).isTrue();
    }

    private void refuse(int status) {
        backoff.onRefused(
                SETTINGS,
                new BindRefusedException(new Pdu(Pdu.BIND_TRANSCEIVER | Pdu.RESPONSE, status, 1, Bytes.EMPTY)));
    }

    private boolean mayBind(SmppSettings settings) {
        try {
            backoff.check(settings);
            return true;
        } catch (IOException tooEarly) {
            return false;
        }
    }
}
