package example;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.link.TetraHost;
import dataswitch.protocol.tetra.link.TetraLink;
import dataswitch.protocol.tetra.link.TetraSession;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * A TETRA link for a protocol that was invented for this example. No real network speaks it: only {@link LinesNetwork}
 * does. Each frame is a line of ASCII.
 *
 * <pre>
 * host                  network
 * LOGIN ssi password    WELCOME, or DENIED
 * SEND to kind hex      TAKEN, BUSY or REFUSED
 *                       SDS from to kind hex
 *                       CELL radio name
 * PING                  PONG
 * </pre>
 *
 * The kind is STATUS, or TYPE_1 to TYPE_4. Type 4 has the bytes as on the air, so it also carries the reports. CELL
 * names the cell that serves a radio, and has no name if the radio has left the network.
 */
public final class LinesLink implements TetraLink {
    @Override
    public String name() {
        return "lines";
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.SIMPLE_PIS, Feature.STATUS, Feature.TYPES_1_TO_3, Feature.REPORTS);
    }

    @Override
    public void check(Map<String, String> settings) {
        if (!settings.keySet().equals(Set.of("password")) || !settings.get("password").matches("[!-~]+")) {
            throw new IllegalArgumentException("it takes one setting, a password in ASCII without spaces");
        }
    }

    @Override
    public TetraSession open(Map<String, String> settings, TetraHost host) {
        Session session = new Session(host);
        session.write("LOGIN " + host.address() + " " + settings.get("password"));
        return session;
    }

    private static final class Session implements TetraSession {
        private static final int MAX_LINE = 1024;
        private static final Duration PING_TIME = Duration.ofSeconds(10);

        private final TetraHost host;
        private final StringBuilder line = new StringBuilder();
        private Duration nextPing = PING_TIME;
        private boolean awaitsPong;

        Session(TetraHost host) {
            this.host = host;
        }

        @Override
        public void onBytes(Bytes bytes) {
            for (char c : bytes.text(StandardCharsets.ISO_8859_1).toCharArray()) {
                if (c == '\n') {
                    onLine(line.toString().strip().split(" ", -1));
                    line.setLength(0);
                } else if (line.length() < MAX_LINE) {
                    line.append(c);
                }
            }
        }

        private void onLine(String[] words) {
            switch (words[0]) {
                case "WELCOME" -> host.ready();
                case "DENIED" -> host.fail("the network refuses the login; check issi and password");
                case "TAKEN", "BUSY", "REFUSED" -> host.answered(TetraHost.Answer.valueOf(words[0]));
                case "PONG" -> awaitsPong = false;
                case "SDS" -> onMessage(words);
                case "CELL" -> onCell(words);
                default -> host.skipped("a line that starts with " + words[0]);
            }
        }

        /** A bad frame must not throw, because that would end the connection for all other messages. */
        private void onMessage(String[] words) {
            TetraAddress from = words.length < 5 ? null : TetraAddress.parse(words[1]);
            TetraAddress to = words.length < 5 ? null : TetraAddress.parse(words[2]);
            if (from == null || to == null) {
                host.skipped("an SDS line without its addresses");
            } else if (words[3].matches("STATUS|TYPE_[1-4]") && words[4].matches("(\\p{XDigit}{2}){1,256}")) {
                host.received(from, to, SdsCodec.decode(SdsType.valueOf(words[3]), Bytes.hex(words[4])));
            } else {
                host.received(from, to, new SdsMessage.Malformed("the kind or the data is not valid"));
            }
        }

        private void onCell(String[] words) {
            TetraAddress radio = words.length < 2 || words.length > 3 ? null : TetraAddress.parse(words[1]);
            if (radio == null) host.skipped("a CELL line that is not valid");
            else host.servingCell(radio, words.length == 3 ? words[2] : null);
        }

        @Override
        public void send(TetraAddress to, SdsMessage message) {
            write("SEND " + to + " " + message.type().name() + " " + SdsCodec.encode(message).toHex());
        }

        @Override
        public void onTick(Duration age) {
            if (age.compareTo(nextPing) < 0) return;
            if (awaitsPong) host.fail("the network does not answer PING");
            else write("PING");
            awaitsPong = true;
            nextPing = age.plus(PING_TIME);
        }

        void write(String text) {
            host.write(Bytes.utf8(text + "\n"));
        }
    }
}
