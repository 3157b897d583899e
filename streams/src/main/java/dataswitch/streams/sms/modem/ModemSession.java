package dataswitch.streams.sms.modem;

import static java.util.concurrent.TimeUnit.HOURS;

import dataswitch.protocol.Bytes;
import dataswitch.streams.connection.AtLines;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs AT commands on a modem's serial port. Unsolicited lines may come at any moment, and go to the listener. */
final class ModemSession implements AutoCloseable {
    private static final Pattern STORED = Pattern.compile("\\+(?:CMTI|CDSI):\\s*\"?(\\w{1,8})\"?\\s*,\\s*(\\d{1,5}).*");

    /** What may come between a header and its PDU: other notices, and the echo of a command. */
    private static final Pattern NOTICE = Pattern.compile("[+^#*_]|RING|NO CARRIER|AT");

    /** A listing has two lines for each message, and no SIM or modem holds 2,048 messages. */
    private static final int MAX_LINES = 4096;

    private static final Duration PING_TIME = Duration.ofSeconds(2);
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final String ESCAPE = "\u001B";
    private static final String END_OF_PDU = "\u001A";

    /** The lines before the last, and the last unless it was OK. */
    record Answer(List<String> lines, Optional<ModemError> failure) {
        boolean isOk() {
            return failure.isEmpty();
        }

        boolean failedWith(ModemError.Cause cause) {
            return failure.filter(it -> it.cause() == cause).isPresent();
        }

        Stream<String> allAfter(String prefix) {
            return lines.stream()
                    .filter(line -> line.startsWith(prefix))
                    .map(line -> line.substring(prefix.length()).strip());
        }

        Optional<String> after(String prefix) {
            return allAfter(prefix).findFirst();
        }
    }

    /** Receives the modem's unsolicited notifications. */
    interface Listener {
        void onStored(String memory, int slot);

        void onDirectPdu(ModemPdu pdu);
    }

    private final ModemPort port;
    private final LinkDriver.Context context;
    private final Listener listener;
    private final Duration timeout;
    private final AtLines lines = new AtLines();

    private final Set<String> answered = new HashSet<>();

    /** The commands that have never got an answer. Asking again would hold up the link for a timeout each time. */
    private final Set<String> unanswered = new HashSet<>();

    private final long readyByNs;
    private @Nullable String pduHeader;
    private boolean echoMeansRestart;

    ModemSession(ModemPort port, Duration timeout, LinkDriver.Context context, Listener listener) {
        this.port = port;
        this.context = context;
        this.listener = listener;
        this.timeout = timeout;
        this.readyByNs = context.nowNs() + 3 * Math.min(timeout.toNanos(), HOURS.toNanos(1));
    }

    /**
     * Sends AT until the modem answers OK, and returns false if it does not. The escape first ends any send that an
     * earlier connection left open. Bytes left over in the modem can make the first answer an error.
     */
    boolean ping() throws IOException {
        write(ESCAPE);
        for (int i = 0; i < 3; i++) {
            write("AT\r");
            if (readAnswer(Collections.min(List.of(timeout, PING_TIME)), false)
                    .filter(Answer::isOk)
                    .isPresent()) {
                return true;
            }
        }
        return false;
    }

    /** If the echo is off now, a later echo shows that the modem has restarted and lost its settings. */
    void watchForRestart() throws IOException {
        echoMeansRestart = !command("AT").lines.contains("AT");
    }

    Answer command(String text) throws IOException {
        return exchange(text, false).orElseThrow(ModemSession::noAnswer);
    }

    /**
     * For a command that the link can do without. Silence is a refusal, provided that the modem still answers AT. A SIM
     * is busy for some seconds after it is unlocked, so the first commands of a session wait for it.
     */
    Answer optional(String text) throws IOException {
        String name = text.replaceFirst("=[^?].*", "=");
        while (!unanswered.contains(name)) {
            Answer answer = exchange(text, false).orElse(null);
            if (answer == null) {
                if (!ping()) throw noAnswer();
                if (!answered.contains(name)) unanswered.add(name);
                pause(); // The OK may have been the late answer. The answer to AT then follows.
                break;
            }
            answered.add(name);
            if (!answer.failedWith(ModemError.Cause.BUSY) || context.nowNs() - readyByNs >= 0) return answer;
            pause();
        }
        return new Answer(List.of(), Optional.of(ModemError.NO_ANSWER));
    }

    private void pause() throws IOException {
        long untilNs = context.nowNs() + PAUSE.toNanos();
        while (context.nowNs() - untilNs < 0) port.await(untilNs - context.nowNs());
    }

    /** {@code maySend} is called when the modem prompts for the PDU. If it returns false, the result is empty. */
    Optional<Answer> submit(Bytes pdu, Duration sendTimeout, BooleanSupplier maySend) throws IOException {
        Answer prompt = exchange("AT+CMGS=" + (pdu.size() - 1), true).orElseThrow(ModemSession::noAnswer);
        if (!prompt.isOk()) return Optional.of(prompt);
        boolean sending = maySend.getAsBoolean();
        write(sending ? pdu.toHex() + END_OF_PDU : ESCAPE);
        return Optional.of(readAnswer(sendTimeout, false).orElseThrow(ModemSession::noAnswer))
                .filter(it -> sending);
    }

    private Optional<Answer> exchange(String text, boolean untilPrompt) throws IOException {
        readPending();
        write(text + "\r");
        Optional<Answer> answer = readAnswer(timeout, untilPrompt);
        if (echoMeansRestart && answer.filter(it -> it.lines.contains(text)).isPresent()) throw restarted();
        return answer;
    }

    private Optional<Answer> readAnswer(Duration limit, boolean untilPrompt) throws IOException {
        List<String> answerLines = new ArrayList<>();
        long deadlineNs = context.nowNs() + limit.toNanos();
        while (context.nowNs() - deadlineNs < 0) {
            String line = poll();
            if (line == null) {
                if (untilPrompt && lines.takePrompt()) return Optional.of(new Answer(answerLines, Optional.empty()));
                port.await(deadlineNs - context.nowNs());
                continue;
            }
            Optional<ModemError> error = ModemError.parse(line);
            if (error.isPresent() || (line.equals("OK") && !untilPrompt)) {
                return Optional.of(new Answer(answerLines, error));
            }
            if (handleIfUnsolicited(line)) continue;
            answerLines.add(line);
            if (answerLines.size() > MAX_LINES) throw new IOException("an answer of the modem is over 4,096 lines");
            // Listing a full SIM takes long, so each entry restarts the timeout.
            if (line.startsWith("+CMGL:")) deadlineNs = context.nowNs() + limit.toNanos();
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
        String header = pduHeader;
        if (line.startsWith("+CMT:") || line.startsWith("+CDS:") || line.startsWith("+CBM:")) {
            pduHeader = line;
            return true;
        }
        if (header != null && !NOTICE.matcher(line).lookingAt()) {
            pduHeader = null;
            if (!header.startsWith("+CBM:")) listener.onDirectPdu(ModemPdu.read(header, line));
            return true;
        }
        if (line.startsWith("+CMGL:") || line.startsWith("+CMGR:")) pduHeader = null;
        Matcher stored = STORED.matcher(line);
        if (!stored.matches()) return false;
        listener.onStored(stored.group(1), Integer.parseInt(stored.group(2)));
        return true;
    }

    private @Nullable String poll() throws IOException {
        String line = lines.poll();
        for (int i = 0; line == null && i < MAX_LINES; i++) {
            Bytes chunk = port.poll();
            if (chunk.isEmpty()) break;
            lines.add(chunk);
            line = lines.poll();
        }
        return line;
    }

    private void write(String text) throws IOException {
        port.write(Bytes.utf8(text), timeout);
    }

    static IOException noAnswer() {
        return new IOException("the modem does not answer; check its cable, baud and flow-control");
    }

    static IOException restarted() {
        return new IOException("the modem has restarted");
    }

    @Override
    public void close() {
        port.close();
    }
}
