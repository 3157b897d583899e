package dataswitch.node.cli;

import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate iridium}. */
@Command(
        name = "iridium",
        header = "Plays Iridium's DirectIP gateway.",
        description = {
            "What reaches a unit is printed. Type a line:",
            "  300234010000010 text Hello   that unit sends a text",
            "  300234010000010 hex 00FF     ... or bytes",
            "  300234010000010 check        ... or only checks its mailbox",
            "  full                         the next message for a unit finds its queue full%n"
        })
final class SimulateIridiumCommand extends SimulatorConsole {
    private static final Pattern UNIT_LINE = Pattern.compile("(\\d{15})\\s+(text|hex|check)\\s*(.{0,3920})");

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "The link's connect. Default: ${DEFAULT-VALUE}.")
    private Endpoint listen = Endpoint.parse("127.0.0.1:10801", OptionalInt.empty());

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "The link's listen. Default: ${DEFAULT-VALUE}.")
    private Endpoint host = Endpoint.parse("127.0.0.1:10800", OptionalInt.empty());

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (SimulatedIridium gateway = SimulatedIridium.start(listen, host, out()::println)) {
            return runConsole("the gateway listens on " + listen + ", and brings sessions to " + host, line -> {
                Matcher unit = UNIT_LINE.matcher(line);
                if (line.equals("full")) gateway.answerNextWith(-5);
                if (!unit.matches()) return line.equals("full");
                Bytes payload = unit.group(2).equals("hex") ? Bytes.hex(unit.group(3)) : Bytes.utf8(unit.group(3));
                if (!gateway.send(unit.group(1), payload)) err().println("The switch did not confirm it.");
                return true;
            });
        }
    }
}
