package dataswitch.node.cli;

import dataswitch.loadtest.carrier.SimulatedModem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate modem}. */
@Command(
        name = "modem",
        header = "Plays a GSM modem on a pseudo-terminal.",
        description = {
            "What reaches a phone is printed. Type a line:",
            "  27831234567 text Hello   that phone sends a text",
            "  no-coverage, coverage, reboot%n"
        })
final class SimulateModemCommand extends SimulatorConsole {
    @Option(names = "--device", paramLabel = "PATH", description = "A symlink to make. Default: ${DEFAULT-VALUE}.")
    private Path device = Path.of("modem.tty");

    @Option(names = "--pin", paramLabel = "DIGITS", description = "The SIM wants this PIN.")
    private String pin = "";

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (SimulatedModem modem = SimulatedModem.start(device, pin, out()::println)) {
            return runConsole("the modem is at " + device, line -> {
                Matcher phone = SimulateSmscCommand.PHONE_LINE.matcher(line);
                if (phone.matches()) modem.send(phone.group(1), phone.group(2));
                if (line.matches("(no-)?coverage")) modem.coverage(line.equals("coverage"));
                if (line.equals("reboot")) modem.reboot();
                return phone.matches() || line.matches("(no-)?coverage|reboot");
            });
        }
    }
}
