package dataswitch.protocol.tetra;

import dataswitch.protocol.TetraAddress;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One line on a radio's serial port, in either dialect. */
public sealed interface PeiLine {
    /** Lines that carry nothing but their kind. */
    enum Mark implements PeiLine {
        OK,
        /** A command of the host's, or its data. */
        ECHO,
        /** A result that is none of our business, such as one of a voice call. */
        OTHER_RESULT,
        NOISE
    }

    /** {@code +CME ERROR}, or a plain {@code ERROR}. */
    record Failure(int code) implements PeiLine {
        public static final int PLAIN = -1;
        public static final int IN_WORDS = -2;
        public static final int ANSWER_CUT_SHORT = 28;
        public static final int ALREADY_REGISTERED = 38;
        private static final Set<Integer> PASSING = Set.of(0, 3, 28, 30, 31, 41, 42);

        /** Whether the same command may work later: no service, a voice call, transmit inhibit and the like. */
        public boolean isPassing() {
            return PASSING.contains(code);
        }

        /** Transmit inhibit, or other signalling. */
        public boolean isAboutTheWholeRadio() {
            return code == 41 || code == 42;
        }

        @Override
        public String toString() {
            return code < 0 ? "ERROR" : "+CME ERROR: " + code;
        }
    }

    /** {@code +CTSDSR} or {@code +CMT}, whose data is on the next line. {@code +CMT} names no destination. */
    record Incoming(
            SdsType type,
            @Nullable TetraAddress from,
            @Nullable TetraAddress to,
            int bits,
            OptionalInt encryption) implements PeiLine {}

    /** The start of an incoming message that cannot be read. */
    record BadIncoming(String cause) implements PeiLine {}

    /** Nothing but hex digits. */
    record Hex(String digits) implements PeiLine {}

    /** {@code +CMGS}: the radio has a message and, with a status, has tried to transmit it. */
    record SendResult(int instance, OptionalInt status, OptionalInt reference) implements PeiLine {
        public static final int TRANSMITTED = 4;
        public static final int FAILED = 5;
    }

    /** The answer to {@code AT+CMGS=?}. */
    record SizeRange(int maxBits) implements PeiLine {}

    /** {@code +CNUMF}. */
    record Identity(int numberType, TetraAddress address) implements PeiLine {
        public boolean isIndividual() {
            return numberType == 0 || numberType == 6;
        }
    }

    /** {@code +CREG}. */
    record Registration(int state, OptionalInt area) implements PeiLine {
        /** Searching, no network, or rejected. */
        public boolean isOutOfService() {
            return state == 0 || state == 2 || state == 3;
        }
    }

    /** {@code +CTOM}. */
    record Mode(int mode) implements PeiLine {
        public boolean isDirect() {
            return mode == 1 || mode == 3 || mode == 6;
        }
    }

    /** {@code +CTDCT}. The path is null if it leads through a gateway, or is left to the radio. */
    record PathTold(int communicationType, @Nullable DirectModePath path) implements PeiLine {}

    /** The answer to {@code AT+CSDS=0}. */
    record Services(boolean receive, boolean send) implements PeiLine {}
}
