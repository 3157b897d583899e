package dataswitch.streams.sms.modem;

import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The steps that bring a modem into use, shared by the link and the probe. It lasts over a link's connections. */
final class ModemSetup {
    private @Nullable Secret refusedPin;

    /** Turns the echo off and error numbers on. The link can do without both. */
    static void setDialect(ModemSession session, Refusals refusals) throws IOException {
        if (!session.optional("ATE0").isOk()) {
            refusals.add("turning the echo off (ATE0)", "the link may not notice a restart of the modem");
        }
        if (!session.optional("AT+CMEE=1").isOk()) {
            refusals.add("error numbers (AT+CMEE)", "a temporary error may fail a send");
        }
    }

    /** Returns whether the SIM wants its PIN. Throws if the SIM cannot be used. */
    static boolean wantsPin(ModemSession session, Refusals refusals) throws IOException {
        ModemSession.Answer answer = session.optional("AT+CPIN?");
        String state = answer.after("+CPIN:").orElse("READY").replace("\"", "");
        if (state.equals("SIM PIN") || answer.failedWith(ModemError.Cause.PIN_NEEDED)) return true;
        if (answer.failedWith(ModemError.Cause.NO_SIM) || answer.failedWith(ModemError.Cause.BUSY)) {
            throw unusable(answer.failure().orElseThrow().toString());
        }
        // PIN2 and PUK2 guard only settings of the SIM.
        if (!state.matches("READY|SIM P(IN|UK)2")) throw unusable(Texts.printable(Bytes.utf8(state)));
        if (!answer.isOk()) refusals.add("the SIM's state (AT+CPIN?)", "the link takes the SIM to be ready");
        return false;
    }

    private static IOException unusable(String state) {
        return new IOException("the SIM is missing or blocked: " + state);
    }

    /** Three wrong tries would lock the SIM, so a PIN that has failed is never tried again. */
    void enterPin(ModemSession session, ModemSettings settings) throws IOException {
        Secret pin = settings.pin().orElseThrow(() -> new IOException("the SIM wants a PIN; set pin"));
        boolean refusedBefore = pin.equals(refusedPin);
        refusedPin = pin;
        if (refusedBefore
                || !session.command("AT+CPIN=\"" + pin.reveal() + "\"").isOk()) {
            throw new IOException("the SIM refuses the PIN, which is not tried again");
        }
        refusedPin = null;
    }

    /** A modem that has only PDU mode may refuse to set it. */
    static void requirePduMode(ModemSession session) throws IOException {
        if (!session.optional("AT+CMGF=0").isOk() && !mode(session).equals("0")) {
            throw new IOException("the modem refuses AT+CMGF");
        }
    }

    /** Returns 0 for PDU mode, 1 for text mode, and anything else if the modem does not tell. */
    static String mode(ModemSession session) throws IOException {
        return session.optional("AT+CMGF?").after("+CMGF:").orElse("");
    }

    static void runStartup(ModemSession session, ModemSettings settings) throws IOException {
        for (int i = 0; i < settings.startup().size(); i++) {
            // The error gives only the command's number, because the command may contain a PIN.
            if (!session.command(settings.startup().get(i).reveal()).isOk()) {
                throw new IOException("the modem refuses startup command " + (i + 1));
            }
        }
    }
}
