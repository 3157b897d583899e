package dataswitch.streams.connection;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** A fault on a connection's reading or writing thread is counted, and ends the connection. */
class TimedConnectionTest {
    private final RuntimeException fault = new IllegalStateException("injected");
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final WakeSignal wakeSignal = new WakeSignal();

    private TimedConnection failingIn(String faultyMethod) {
        TimedConnection.Device device = stub(TimedConnection.Device.class, (method, args) -> {
            if (method.equals(faultyMethod)) throw fault;
            if (method.equals("read")) LockSupport.park();
            return 0;
        });
        return new TimedConnection("test", device, wakeSignal, failures::add);
    }

    @Test
    void aFaultInTheReaderWakesTheLinkAndFailsItsNextPoll() throws IOException {
        try (TimedConnection connection = failingIn("read")) {
            wakeSignal.await(SECONDS.toNanos(30));

            assertThatIOException().isThrownBy(connection::poll);
            assertThat(failures).containsExactly(fault);
        }
    }

    @Test
    void aFaultInTheWriterFailsTheWrite() {
        try (TimedConnection connection = failingIn("write")) {
            assertThatIOException().isThrownBy(() -> connection.write(Bytes.of(1), Duration.ofSeconds(30)));
            assertThat(failures).containsExactly(fault);
        }
    }
}
