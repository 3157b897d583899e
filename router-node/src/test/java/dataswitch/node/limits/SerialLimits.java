package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Pty;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The limits of radios and modems, each on a pseudo-terminal. */
final class SerialLimits {
    private static final String OK = "\r\nOK\r\n";
    private static final String EVENTS = "dataswitch_link_events_total";

    static final List<Limit> ALL = List.of(
            new Limit("Line from a radio or modem", SerialLimits::sayLongLines),
            new Limit("Lines in a modem's answer", SerialLimits::listWithoutEnd),
            new Limit("Time for a modem's send", node -> {
                modem(node, 105, "send-timeout = 200ms", Map.of("AT+CMGS=", "\r\n> ", "\u001A", ""));
                node.expectDrop("105", "send-failed", () -> node.sendUdp("$UDP", "<27831234567 105>x"));
            }),
            new Limit("Time for retries", node -> {
                radio(node, 192, "retry-time = 100ms", "\r\n+CMGS: 0\r\n" + OK + "\r\n+CMGS: 0,5,128\r\n");
                node.expectDrop("192", "send-failed", () -> node.sendUdp("$UDP", "<7001 192>x"));
            }),
            new Limit("Time for a report", node -> {
                radio(node, 193, "min-gap = 0s", "\r\n+CMGS: 0\r\n" + OK + "\r\n+CMGS: 0,4,128\r\n");
                node.expectRise(
                        () -> node.sendUdp("$UDP", "<7001 193>x"),
                        "dataswitch_delivery_stages_total",
                        "gateway=193",
                        "stage=unconfirmed");
            }),
            new Limit("Reports owed to radios", SerialLimits::askForTooManyReports));

    private SerialLimits() {}

    /** Answers each command with OK, unless the command holds a key of {@code answers}. */
    private static final class Device implements AutoCloseable {
        private final Pty pty;
        private final Map<String, String> answers;

        Device(Path path, Map<String, String> answers) throws IOException {
            this.pty = new Pty(path);
            this.answers = answers;
            new Thread(this::serve, "device").start();
        }

        private void serve() {
            StringBuilder command = new StringBuilder();
            while (!pty.isClosed()) {
                for (char c : pty.read(50).toCharArray()) {
                    command.append(c);
                    // A send command to a radio has its data on a second line.
                    boolean hasDataLine = command.indexOf("AT+CMGS=7") >= 0;
                    if (c == '\u001A' || (c == '\r' && !hasDataLine)) {
                        say(answerTo(command.toString()));
                        command.setLength(0);
                    }
                }
            }
        }

        private String answerTo(String command) {
            return answers.keySet().stream()
                    .filter(command::contains)
                    .findFirst()
                    .map(answers::get)
                    .orElse(OK);
        }

        /** Writes in pieces, since a terminal loses what does not fit in its buffer. */
        synchronized void say(String text) {
            for (int at = 0; at < text.length(); at += 2000) {
                if (at > 0) Rig.eventually(() -> assertThat(pty.hasUnread()).isFalse());
                pty.write(text.substring(at, Math.min(text.length(), at + 2000)));
            }
        }

        @Override
        public void close() throws IOException {
            pty.close();
        }
    }

    private static Device modem(SmallNode node, int gateway, String settings, Map<String, String> answers)
            throws IOException {
        return device(node, gateway, "type = gsm-modem, " + settings, "service = sms, subscribers = \"*\"", answers);
    }

    private static Device radio(SmallNode node, int gateway, String settings, String answerToASend) throws IOException {
        Device radio = device(
                node,
                gateway,
                "type = pei, issi = 1000, " + settings,
                "service = sds, subscribers = 7000-7999, report-time = 200ms",
                Map.of("\u001A", answerToASend));
        awaitUp(node, gateway);
        return radio;
    }

    private static Device device(SmallNode node, int id, String link, String gateway, Map<String, String> answers)
            throws IOException {
        Device device = node.own(new Device(node.file(id + ".tty"), answers));
        node.add(
                "port%s { device = \"%s\", command-timeout = 1h, %s }".formatted(id, node.file(id + ".tty"), link),
                "%s { link = port%1$s, %s }".formatted(id, gateway));
        return device;
    }

    private static void awaitUp(SmallNode node, int id) {
        Rig.eventually(() -> assertThat(node.metrics().sum("dataswitch_link_up", "link=port" + id))
                .isOne());
    }

    private static void sayLongLines(SmallNode node) throws Exception {
        Device modem = modem(node, 103, "sweep-time = 1h", Map.of());
        awaitUp(node, 103);
        node.expectRise(() -> modem.say("x".repeat(1025) + "\r\n"), EVENTS, "link=port103", "event=noise");
        node.expectDrop("link:port103", "malformed", () -> modem.say("+CMT: ,20\r\n" + "00".repeat(513) + "\r\n"));
    }

    private static void listWithoutEnd(SmallNode node) throws IOException {
        modem(node, 104, "sweep-time = 1h", Map.of("AT+CMGL", "x\n".repeat(4097)));
        Rig.eventually(() -> assertThat(node.log()).contains("an answer of the modem is over 4,096 lines"));
    }

    /** The first report is sent at once. The other reports wait for {@code min-gap}. */
    private static void askForTooManyReports(SmallNode node) throws Exception {
        Device radio = radio(node, 194, "min-gap = 1h", "\r\n+CMGS: 0\r\n" + OK + "\r\n+CMGS: 0,4\r\n");
        String messages = IntStream.range(0, 258)
                .mapToObj(i -> "\r\n+CTSDSR: 12," + (7000 + i) + ",0,1000,0,32\r\nC2040161\r\n")
                .collect(Collectors.joining());
        node.expectRise(() -> radio.say(messages), EVENTS, "link=port194", "event=report-abandoned");
    }
}
