package dataswitch.streams.sms.modem;

import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.connection.AtLines;
import dataswitch.streams.connection.SerialDevice;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs AT commands on a modem's serial port. Unsolicited lines may come at any moment, and go to the listener. */
final class ModemSession implements AutoCloseable {
    private static final Pattern STORED = Pattern.compile("\\+(?:CMTI|CDSI):\\s*\"?(\\w{1,8})\"?,.*");
    private static final Pattern FAILURE = Pattern.compile("ERROR|\\+CM[SE] ERROR:.*");

    /** A listing has two lines for each message, and no SIM or modem holds 2,048 messages. */
    private static final int MAX_LINES = 4096;

    private static final String ESCAPE = "\u001B";
    private static final String END_OF_PDU = "\u001A";

    /** {@code failure} is the modem's last line, unless that line was OK. */
    record Answer(List<String> lines, Optional<String> failure) {
        Optional<String> after(String prefix) {
            return lines.stream()
                    .filter(line -> line.startsWith(prefix))
                    .map(line -> line.substring(prefix.length()).strip())
                    .findFirst();
        }
    }

    /** Receives the modem's unsolicited notifications. */
    interface Listener {
        void onStored(String memory);

        void onDirectPdu(String hex);
    }

    private final TimedConnection connection;
    private final LinkDriver.Context context;
    private final Listener listener;
    private final Duration timeout;
    private final AtLines lines = new AtLines();
    private boolean pduFollows;

    ModemSession(ModemSettings settings, LinkDriver.Context context, Listener listener) throws IOException {
        this.connection = SerialDevice.open(
                settings.name(),
                settings.serial(),
                context.wakeSignal(),
                context.observer().failures());
        this.context = context;
        this.listener = listener;
        this.timeout = settings.times().command();
    }

    /**
     * Sends AT until the modem answers OK. The escape first ends any send that an earlier connection left open. Bytes
     * left over in the modem can make the first answer an error.
     */
    void ping() throws IOException {
        write(ESCAPE);
        for (int i = 0; i < 3; i++) {
            write("AT\r");
            if (readAnswer(Collections.min(List.of(timeout, Duration.ofSeconds(2))), false)
                    .filter(it -> it.failure.isEmpty())
                    .isPresent()) {
                return;
            }
        }
        throw noAnswer();
    }

    Answer command(String text) throws IOException {
        readPending();
        write(text + "\r");
        return readAnswer(timeout, false).orElseThrow(ModemSession::noAnswer);
    }

    /** {@code maySend} is called when the modem prompts for the PDU. If it returns false, the result is empty. */
    Optional<Answer> submit(Bytes pdu, Duration sendTimeout, BooleanSupplier maySend) throws IOException {
        readPending();
        write("AT+CMGS=" + (pdu.size() - 1) + "\r");
        Answer prompt = readAnswer(timeout, true).orElseThrow(ModemSession::noAnswer);
        if (prompt.failure.isPresent()) return Optional.of(prompt);
        boolean sending = maySend.getAsBoolean();
        write(sending ? pdu.toHex() + END_OF_PDU : ESCAPE);
        return Optional.of(readAnswer(sendTimeout, false).orElseThrow(ModemSession::noAnswer))
                .filter(it -> sending);
    }

    private Optional<Answer> readAnswer(Duration limit, boolean untilPrompt) throws IOException {
        List<String> answerLines = new ArrayList<>();
        long deadlineNs = context.nowNs() + limit.toNanos();
        while (context.nowNs() - deadlineNs < 0) {
            String line = poll();
            if (line == null) {
                if (untilPrompt && lines.takePrompt()) return Optional.of(new Answer(answerLines, Optional.empty()));
                context.wakeSignal().await(deadlineNs - context.nowNs());
            } else if ((line.equals("OK") && !untilPrompt)
                    || FAILURE.matcher(line).matches()) {
                return Optional.of(new Answer(answerLines, Optional.of(line).filter(it -> !it.equals("OK"))));
            } else if (!handleIfUnsolicited(line)) {
                answerLines.add(line);
                if (answerLines.size() > MAX_LINES) throw new IOException("an answer of the modem is over 4,096 lines");
                // Listing a full SIM takes long, so each entry restarts the timeout.
                if (line.startsWith("+CMGL:")) deadlineNs = context.nowNs() + limit.toNanos();
            }
        }
        return Optional.empty();
    }

    void readPending() throws IOException {
        for (int i = 0; i < MAX_LINES; i++) {
            String line = poll();
            if (line == null) break;
            if (!handleIfUnsolicited(line)) context.observer().count(LinkObserver.Event.NOISE);
        }
        lines.takePrompt();
    }

    private boolean handleIfUnsolicited(String line) {
        boolean isPdu = pduFollows && !line.startsWith("+");
        pduFollows = line.startsWith("+CMT:") || line.startsWith("+CDS:");
        Matcher stored = STORED.matcher(line);
        if (isPdu) listener.onDirectPdu(line);
        if (stored.matches()) listener.onStored(stored.group(1));
        return isPdu || pduFollows || stored.matches();
    }

    private @Nullable String poll() throws IOException {
        return lines.poll(connection, MAX_LINES);
    }

    private void write(String text) throws IOException {
        connection.write(Bytes.utf8(text), timeout);
    }

    private static IOException noAnswer() {
        return new IOException("the modem does not answer; check its cable, baud and flow-control");
    }

    @Override
    public void close() {
        connection.close();
    }
}
