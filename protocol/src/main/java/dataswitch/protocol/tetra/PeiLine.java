package dataswitch.protocol.tetra;

import dataswitch.protocol.TetraAddress;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One line on a radio's serial port, in either dialect. */
public sealed interface PeiLine {
    /** Lines that have no fields. */
    enum Mark implements PeiLine {
        OK,
        /** The echo of a command from the host, or of that command's data. */
        ECHO,
        /** A result that the switch does not use, such as a result of a voice call. */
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

        /**
         * Whether the error is temporary, so that a retry may work: no service, a voice call, transmit inhibit and so
         * on.
         */
        public boolean isPassing() {
            return PASSING.contains(code);
        }

        /** Whether the error affects the whole radio and not just one path: transmit inhibit, or other signalling. */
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

    /** A line that has only hex digits. */
    record Hex(String digits) implements PeiLine {}

    /**
     * {@code +CMGS}: the radio has accepted a message. If there is a status, the radio has also tried to transmit it.
     */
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
        /** Whether the radio is searching, has no network, or was rejected. */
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

    /** {@code +CTDCT}. The path is null if it leads through a direct-mode gateway, or if the radio chooses it. */
    record PathTold(int communicationType, @Nullable DirectModePath path) implements PeiLine {}

    /** The answer to {@code AT+CSDS=0}. */
    record Services(boolean receive, boolean send) implements PeiLine {}
}
