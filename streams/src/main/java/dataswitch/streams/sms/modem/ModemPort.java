package dataswitch.streams.sms.modem;

import dataswitch.config.SerialSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.connection.WakeSignal;
import java.io.IOException;
import java.time.Duration;

/** The bytes to and from a modem. The fuzzer supplies its own, which needs neither threads nor real time. */
interface ModemPort {
    /** Returns what has come, or no bytes, without waiting. */
    Bytes poll() throws IOException;

    /** Waits until something may have come, or for at most this long. */
    void await(long timeoutNs) throws IOException;

    void write(Bytes bytes, Duration timeout) throws IOException;

    void close();

    /** Opens a port. */
    interface Opener {
        ModemPort open(SerialSettings settings) throws IOException;
    }

    /** A real port. */
    record Serial(TimedConnection connection, WakeSignal wakeSignal) implements ModemPort {
        @Override
        public Bytes poll() throws IOException {
            return connection.poll();
        }

        @Override
        public void await(long timeoutNs) throws IOException {
            wakeSignal.await(timeoutNs);
        }

        @Override
        public void write(Bytes bytes, Duration timeout) throws IOException {
            connection.write(bytes, timeout);
        }

        @Override
        public void close() {
            connection.close();
        }
    }
}
