package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Pty;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** A radio on a real pseudo-terminal that sends and expects only the literal bytes that its test gives. */
public final class ScriptedRadio implements AutoCloseable {
    public static final String OK = "\r\nOK\r\n";

    private final Pty pty;
    private final StringBuilder unread = new StringBuilder();

    public ScriptedRadio(Path device) throws IOException {
        pty = new Pty(device);
    }

    /** Asserts that these are the very next bytes from the switch. */
    public ScriptedRadio expect(String bytes) {
        long deadlineNs = System.nanoTime() + Rig.TIMEOUT.toNanos();
        while (unread.length() < bytes.length()
                && bytes.startsWith(unread.toString())
                && System.nanoTime() - deadlineNs < 0) {
            unread.append(pty.read(100));
        }
        assertThat(Texts.printable(Bytes.utf8(unread.toString()))).startsWith(Texts.printable(Bytes.utf8(bytes)));
        unread.delete(0, bytes.length());
        return this;
    }

    /**
     * Expects a send in the ETSI dialect. Also accepts the command that selects the service, which the switch repeats
     * after a pause.
     */
    public ScriptedRadio expectSend(String service, String arguments, String hex) {
        expect("AT+C");
        while (unread.isEmpty()) unread.append(pty.read(100));
        if (unread.charAt(0) == 'T') expect("TSDS=" + service + "\r").say(OK).expect("AT+C");
        return expect("MGS=" + arguments + "\r\n" + hex + "\u001A");
    }

    public ScriptedRadio skipPast(char last) {
        while (unread.indexOf(String.valueOf(last)) < 0) unread.append(pty.read(100));
        unread.delete(0, unread.indexOf(String.valueOf(last)) + 1);
        return this;
    }

    /** Returns the next command if it comes within a moment. */
    public Optional<String> pollCommand() {
        if (unread.indexOf("\r") < 0) unread.append(pty.read(100));
        int end = unread.indexOf("\r");
        if (end < 0) return Optional.empty();
        String command = unread.substring(0, end);
        unread.delete(0, end + 1);
        return Optional.of(command);
    }

    public void expectNothingFor(Duration time) {
        assertThat(unread + pty.read((int) time.toMillis())).isEmpty();
    }

    public ScriptedRadio say(String bytes) {
        pty.write(bytes);
        return this;
    }

    public ScriptedRadio accept(String... commands) {
        for (String command : commands) expect(command + "\r").say(OK);
        return this;
    }

    /** Answers the start-up of the ETSI dialect, as radio 1000 of network 262-1001. */
    public ScriptedRadio startUp() {
        return accept("AT", "ATE0", "AT+CMEE=1")
                .expect("AT+CNUMF?\r")
                .say("\r\n+CNUMF: 0,262100100001000\r\n1,262100100009000\r\n" + OK)
                .expect("AT+CTOM?\r")
                .say("\r\n+CTOM: 0\r\n" + OK)
                .accept("AT+CREG=2")
                .expect("AT+CREG?\r")
                .say("\r\n+CREG: 1,1,2621001\r\n" + OK)
                .expect("AT+CMGS=?\r")
                .say("\r\n+CMGS: (0-16777214),(8-1184)\r\n" + OK);
    }

    @Override
    public void close() throws IOException {
        pty.close();
    }
}
