package dataswitch.loadtest.endpoint;

import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.util.Map;

/** Where a test tool meets the switch: a socket of the switch, or a network that is simulated for one of its links. */
public sealed interface TestEndpoint {
    String EXAMPLES = "udp HOST:PORT, tcp HOST:PORT, smpp HOST:PORT [NUMBER], sdr HOST:PORT PI [ISSI PASS-NUMBER],"
            + " directip HOST:PORT, smtp HOST:PORT [MAILBOX], pei PATH PI [ISSI] or modem PATH";

    Service service();

    /** Whether all traffic of this endpoint stays on this machine. */
    boolean isLoopback();

    /**
     * Parses one of the forms in {@link #EXAMPLES}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    static TestEndpoint parse(String text) {
        return new TestEndpointParser(text).testEndpoint();
    }

    /** An endpoint that uses IP. */
    sealed interface Networked extends TestEndpoint {
        Endpoint endpoint();

        @Override
        default boolean isLoopback() {
            return endpoint().host().isLoopback();
        }
    }

    /** An endpoint that uses a pseudo-terminal. */
    sealed interface Serial extends TestEndpoint {
        Path device();

        @Override
        default boolean isLoopback() {
            return true;
        }
    }

    /** A UDP or TCP gateway. */
    record Ip(Service service, Endpoint endpoint) implements Networked {}

    /** The tool listens as an SMS centre. Its phones send to {@code number}. */
    record Smpp(Endpoint endpoint, String number) implements Networked {
        @Override
        public Service service() {
            return Service.SMS;
        }
    }

    /** The tool listens as a short data router. */
    record Sdr(Endpoint endpoint, SdsKind kind, int issi, long passNumber) implements Networked {
        public Sdr(Endpoint endpoint, int pi, int issi, long passNumber) {
            this(endpoint, SdsKind.ofPi(pi), issi, passNumber);
        }

        public int pi() {
            return kind.pi();
        }

        @Override
        public Service service() {
            return Service.SDS;
        }
    }

    /**
     * The tool acts as Iridium's gateway. The address is the link's {@code listen} for sending to the switch, and the
     * link's {@code connect} for receiving.
     */
    record DirectIp(Endpoint endpoint) implements Networked {
        @Override
        public Service service() {
            return Service.SBD;
        }
    }

    /** The tool sends mail to {@code mailbox} on the switch, or listens as the smart host to receive mail. */
    record Smtp(Endpoint endpoint, Mailbox mailbox) implements Networked {
        @Override
        public Service service() {
            return Service.EMAIL;
        }
    }

    /** The tool posts telegrams as clients. {@code tokens} are by the clients' names. */
    record Clients(Endpoint endpoint, Map<String, String> tokens) implements Networked {
        @Override
        public Service service() {
            return Service.APP;
        }

        @Override
        public String toString() {
            return "app " + endpoint;
        }
    }

    /** The tool acts as a radio. */
    record Pei(Path device, SdsKind kind, int issi, SimulatedRadio.Dialect dialect) implements Serial {
        public Pei(Path device, int pi, int issi) {
            this(device, SdsKind.ofPi(pi), issi, SimulatedRadio.Dialect.ETSI);
        }

        public int pi() {
            return kind.pi();
        }

        @Override
        public Service service() {
            return Service.SDS;
        }
    }

    /** The tool acts as a GSM modem. */
    record Modem(Path device) implements Serial {
        @Override
        public Service service() {
            return Service.SMS;
        }
    }
}
