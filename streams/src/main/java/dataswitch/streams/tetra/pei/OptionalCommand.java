package dataswitch.streams.tetra.pei;

import java.util.List;

/** A set-up command of the ETSI dialect without which a radio still carries short data. */
record OptionalCommand(String text, String purpose, String consequence) {
    static final OptionalCommand ECHO_OFF =
            new OptionalCommand("ATE0", "echo off", "a restart of the radio is harder to notice");
    static final OptionalCommand ERROR_CODES =
            new OptionalCommand("AT+CMEE=1", "error codes", "every error counts as permanent");

    /** The commands whose answers go into the {@link RadioState}. */
    static final List<OptionalCommand> QUESTIONS = List.of(
            new OptionalCommand("AT+CNUMF?", "telling its own address", "the link knows it only from the setting issi"),
            new OptionalCommand("AT+CTOM?", "telling its mode", "the link assumes trunked mode"),
            new OptionalCommand("AT+CREG=2", "notices of registration", "the link stays up when the network is lost"),
            new OptionalCommand(
                    "AT+CREG?", "telling its registration", "the link assumes that the radio is registered"),
            new OptionalCommand("AT+CMGS=?", "telling its longest message", "the link assumes 143 bytes"));
}
