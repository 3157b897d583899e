package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;

/** One frame on a connection to the Dimetra short data router. */
public sealed interface SdrFrame {
    /** SDTS-CM-REGISTER. */
    record Register(long passNumber, int issi) implements SdrFrame {
        /** Leaves out the pass number, which is a secret. */
        @Override
        public String toString() {
            return "Register[issi=" + issi + "]";
        }
    }

    /** The response to a registration. Only status 0 is known to mean success. */
    record Registered(long passNumber, int issi, int status) implements SdrFrame {
        /** Leaves out the pass number, which is a secret. */
        @Override
        public String toString() {
            return "Registered[issi=" + issi + ", status=" + status + "]";
        }
    }

    /** SDTS-CM-DATA around SDTS-TL-DATA. */
    record Data(int source, int destination, int pi, int reference, Options options, Bytes payload)
            implements SdrFrame {}

    /** The fields of a data frame whose coding is not public. */
    record Options(int cmFlags, int area, int tlFlags, int validityCode, int forwardSsi) {}

    /** A PDU whose layout is not public, such as a report. */
    record Unknown(int pduType) implements SdrFrame {}

    /** A PDU of a known type that is cut short or has inconsistent lengths. */
    record Malformed(String cause) implements SdrFrame {}
}
