package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import java.nio.file.Path;

/** A socket of the switch, or a network that we play for one of its links. */
public sealed interface TestEndpoint {
    String EXAMPLES = "udp HOST:PORT, tcp HOST:PORT, smpp HOST:PORT [NUMBER], sdr HOST:PORT PI [ISSI PASS-NUMBER],"
            + " directip HOST:PORT, smtp HOST:PORT [MAILBOX], pei PATH PI [ISSI] or modem PATH";

    Service service();

    /** Whether nothing on it can leave this machine. */
    boolean isLoopback();

    /**
     * Reads one of the {@link #EXAMPLES}.
     *
     * @throws IllegalArgumentException with a message for the person who wrote it
     */
    static TestEndpoint parse(String text) {
        return new TestEndpointParser(text).testEndpoint();
    }

    /** A way over IP. */
    sealed interface Networked extends TestEndpoint {
        Endpoint endpoint();

        @Override
        default boolean isLoopback() {
            return endpoint().host().isLoopback();
        }
    }

    /** A way over a pseudo-terminal. */
    sealed interface Serial extends TestEndpoint {
        Path device();

        @Override
        default boolean isLoopback() {
            return true;
        }
    }

    /** A UDP or TCP gateway. */
    record Ip(Service service, Endpoint endpoint) implements Networked {}

    /** We listen as an SMS centre, whose phones call {@code number}. */
    record Smpp(Endpoint endpoint, String number) implements Networked {
        @Override
        public Service service() {
            return Service.SMS;
        }
    }

    /** We listen as a short data router. */
    record Sdr(Endpoint endpoint, int pi, int issi, long passNumber) implements Networked {
        @Override
        public Service service() {
            return Service.SDS;
        }
    }

    /** Iridium's gateway: inwards the link's {@code listen}, outwards its {@code connect}. */
    record DirectIp(Endpoint endpoint) implements Networked {
        @Override
        public Service service() {
            return Service.SBD;
        }
    }

    /** Inwards we send mail to {@code mailbox}, and outwards we listen as the smart host. */
    record Smtp(Endpoint endpoint, Mailbox mailbox) implements Networked {
        @Override
        public Service service() {
            return Service.EMAIL;
        }
    }

    /** We are a radio of the ETSI dialect. */
    record Pei(Path device, int pi, int issi) implements Serial {
        @Override
        public Service service() {
            return Service.SDS;
        }
    }

    /** We are a GSM modem. */
    record Modem(Path device) implements Serial {
        @Override
        public Service service() {
            return Service.SMS;
        }
    }
}
