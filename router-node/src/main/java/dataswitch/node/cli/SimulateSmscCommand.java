package dataswitch.node.cli;

import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate smsc}. */
@Command(
        name = "smsc",
        header = "Plays an SMS centre, by SMPP.",
        description = {
            "It takes any login. What reaches a phone is printed. Type a line:",
            "  27831234567 text Hello            that phone sends a text",
            "  27831234567 to 40401 text Hello   ... to another number than --number",
            "  throttle                          the next three submits are throttled",
            "  disconnect%n"
        })
final class SimulateSmscCommand extends SimulatorConsole {
    static final Pattern PHONE_LINE = Pattern.compile("\\+?(\\d{1,20})\\s+text\\s+(.{1,8000})");
    private static final Pattern CALLED_NUMBER_LINE =
            Pattern.compile("\\+?(\\d{1,20})\\s+to\\s+\\+?(\\d{1,20})\\s+text\\s+(.{1,8000})");

    @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Default: ${DEFAULT-VALUE}.")
    private Endpoint listen = Endpoint.parse("127.0.0.1:2775", OptionalInt.empty());

    @Option(
            names = "--number",
            paramLabel = "N",
            description = "The number that phones call. Default: ${DEFAULT-VALUE}.")
    private String number = "40404";

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (SimulatedSmsc centre = SimulatedSmsc.start(listen, out()::println)) {
            return runConsole("the SMS centre listens on " + listen, line -> {
                Matcher phone = PHONE_LINE.matcher(line);
                if (phone.matches()) centre.send(phone.group(1), number, phone.group(2));
                Matcher called = CALLED_NUMBER_LINE.matcher(line);
                if (called.matches()) centre.send(called.group(1), called.group(2), called.group(3));
                if (line.equals("throttle")) centre.throttle(3);
                if (line.equals("disconnect")) centre.disconnect();
                return phone.matches() || called.matches() || line.matches("throttle|disconnect");
            });
        }
    }
}
