package dataswitch.loadtest.tetra;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The AT commands of a simulated radio, and the settings that it keeps until it restarts. It runs on the thread of
 * {@link Air}.
 */
abstract sealed class Firmware permits EtsiFirmware, DimetraFirmware {
    static final String OK = "\r\nOK\r\n";

    private static final int MAX_INPUT = 1024;

    final SimulatedRadio radio;
    private final StringBuilder input = new StringBuilder();
    private @Nullable String sendArguments;
    private boolean leftovers;

    Firmware(SimulatedRadio radio) {
        this.radio = radio;
        this.leftovers = radio.has(Quirk.LEFTOVERS);
    }

    /** Returns the whole answer to a command other than a send. */
    abstract String answer(String command);

    /** Answers a send command, and transmits its message. */
    abstract void send(String arguments, String data);

    /** Passes a message on to the host, if the host has asked for that kind of message. */
    abstract void onAirMessage(AirMessage airMessage);

    /** Whether the host has asked for this AI service, and for type 4 this PI. Any thread may call it. */
    abstract boolean passesOn(int service, int pi);

    abstract String error(int code);

    abstract boolean echoes();

    /** Tells the host that the network was lost or found, if the host has asked for such notices. */
    void onCoverage() {}

    final void type(String characters) {
        if (echoes()) radio.write(characters);
        for (int i = 0; i < characters.length(); i++) {
            char c = characters.charAt(i);
            if (c == (sendArguments == null ? '\r' : 0x1A)) {
                String line = input.toString();
                input.setLength(0);
                take(line);
            } else if (c == 0x1B) {
                input.setLength(0);
                sendArguments = null;
            } else if (input.length() < MAX_INPUT) {
                input.append(c);
            }
        }
    }

    private void take(String line) {
        String arguments = sendArguments;
        sendArguments = null;
        String command = line.strip().toUpperCase(Locale.ROOT);
        if (arguments == null && command.matches("AT\\+CMGS=[^?].*")) {
            sendArguments = command.substring("AT+CMGS=".length());
            if (radio.has(Quirk.PROMPT)) radio.write("\r\n> ");
            return;
        }
        if (radio.has(Quirk.VOICE_CALLS)) radio.write("\r\n+CTXG: 1,3,0,0,0,1001\r\n\r\n+CDTXC: 1,0\r\n");
        if (leftovers) {
            radio.write("\r\n+CME ERROR: 35\r\n");
        } else if (arguments != null) {
            send(arguments, line);
        } else if (!command.isEmpty()) {
            radio.write(answer(command));
        }
        leftovers = false;
    }

    static String line(String text) {
        return "\r\n" + text + "\r\n";
    }
}
