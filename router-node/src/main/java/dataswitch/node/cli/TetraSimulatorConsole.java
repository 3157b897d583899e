package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.DirectModeArea;
import dataswitch.loadtest.tetra.Quirk;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The base of the TETRA simulators: the user operates handsets by typing lines. */
abstract class TetraSimulatorConsole extends SimulatorConsole {
    static final String HANDSET_HELP = """
            Every other address has a handset. What reaches one is printed. Type a line to work one:
              7001 text Hello      7001 sends a text on PI 130
              7001 hex C00401AB    ... type 4 data, from the PI on
              7001 off, 7001 on    ... is switched off or on""";

    private static final Pattern HANDSET_LINE = Pattern.compile("(\\d{1,8}|\\d{15})\\s+(\\S+)\\s*(.*)");

    @Option(names = "--group", paramLabel = "GSSI=ISSI,...", description = "A group and its members. May be repeated.")
    private Map<String, String> groups = new LinkedHashMap<>();

    @Option(names = "--echo", description = "Handsets answer each text with the same text.")
    private boolean echo;

    private @Nullable Air air;

    final Air openAir(@Nullable DirectModeArea area, Set<Quirk> quirks) {
        Air opened = new Air(this::show, area, quirks);
        groups.forEach((group, members) -> {
            if (!(group + "," + members).matches("\\d{1,8}(,\\d{1,8})+")) {
                throw misuse("--group takes SSIs, such as 9000=7001,7002.");
            }
            opened.addGroup(group, List.of(members.split(",", -1)));
        });
        air = opened;
        return opened;
    }

    final Air air() {
        return requireNonNull(air);
    }

    private void show(AirMessage airMessage) {
        out().println(airMessage);
        if (echo) airMessage.text().ifPresent(text -> air().sendText(airMessage.to(), airMessage.from(), text));
    }

    /** Runs a command for the simulated equipment itself. Returns false if there is no such command. */
    abstract boolean execute(String command) throws IOException;

    /** Runs a command for a handset. Returns false if there is no such command. */
    boolean execute(String handset, String command, String rest, String host) {
        Air open = air();
        if (command.equals("text")) {
            open.sendText(handset, host, rest);
        } else if (command.equals("hex") && rest.matches("\\p{XDigit}{2,512}")) {
            open.send(handset, host, AirMessage.TYPE_4, rest);
        } else if (command.equals("off")) {
            open.switchOff(handset);
        } else if (command.equals("on")) {
            open.switchOn(handset);
        } else {
            return false;
        }
        return true;
    }

    /** {@code host} is the address to which handsets send. */
    final Integer runConsole(String banner, String host) throws InterruptedException {
        return runConsole(banner, line -> {
            Matcher handset = HANDSET_LINE.matcher(line);
            return handset.matches()
                    ? execute(handset.group(1), handset.group(2).toLowerCase(Locale.ROOT), handset.group(3), host)
                    : execute(line.toLowerCase(Locale.ROOT));
        });
    }
}
