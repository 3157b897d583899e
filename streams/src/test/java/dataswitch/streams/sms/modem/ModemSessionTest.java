package dataswitch.streams.sms.modem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.streams.link.Probe;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The waits of a session, on a clock that only waiting moves. */
class ModemSessionTest implements ModemPort, ModemSession.Listener {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final List<String> commands = new ArrayList<>();
    private UnaryOperator<String> modem = command -> "OK";
    private Bytes unread = Bytes.EMPTY;
    private long nowNs;

    private ModemSession session() {
        return new ModemSession(
                this, TIMEOUT, new Probe("modem", Optional.empty(), line -> {}, () -> nowNs).context(), this);
    }

    @Test
    void aCommandThatGetsNoAnswerIsAskedOnce() throws IOException {
        modem = command -> command.equals("AT+CREG?") ? "" : "+CEREG: 0,2\rOK";
        ModemSession session = session();
        assertThat(Registration.hasNetwork(session)).isFalse();
        assertThat(Registration.hasNetwork(session)).isFalse();
        assertThat(commands).containsOnlyOnce("AT+CREG?");
    }

    @Test
    void aModemThatHasFallenSilentIsNotTakenToRefuse() {
        modem = command -> "";
        assertThatThrownBy(() -> Registration.hasNetwork(session())).hasMessageContaining("does not answer");
    }

    @Test
    void aBusySimIsWaitedForButNotForEver() throws IOException {
        modem = command -> nowNs > TIMEOUT.toNanos() && command.contains("CPMS") ? "OK" : "+CMS ERROR: SIM busy";
        ModemSession session = session();
        assertThat(Memory.select(session, "SM")).isTrue();
        assertThat(session.optional("AT+CSMS=0").isOk()).isFalse();
        assertThat(nowNs).isEqualTo(3 * TIMEOUT.toNanos());
    }

    @Override
    public Bytes poll() {
        Bytes chunk = unread;
        unread = Bytes.EMPTY;
        return chunk;
    }

    @Override
    public void await(long timeoutNs) {
        nowNs += timeoutNs;
    }

    @Override
    public void write(Bytes bytes, Duration timeout) {
        String command = bytes.text(UTF_8).strip();
        commands.add(command);
        if (command.startsWith("AT")) unread = Bytes.utf8(modem.apply(command) + "\r");
    }

    @Override
    public void close() {}

    @Override
    public void onStored(String memory, int slot) {}

    @Override
    public void onDirectPdu(ModemPdu pdu) {}
}
