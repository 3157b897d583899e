package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.Burst;
import dataswitch.loadtest.tetra.Field;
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

/** What the TETRA simulators share: handsets that the user works by typing lines. */
abstract class Simulation extends SimulatorConsole {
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

    final Air openAir(@Nullable Field field, Set<Quirk> quirks) {
        Air opened = new Air(this::show, field, quirks);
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

    private void show(Burst burst) {
        out().println(burst);
        if (echo) burst.text().ifPresent(text -> air().sendText(burst.to(), burst.from(), text));
    }

    /** Carries out a line for the simulated equipment itself. False if there is no such order. */
    abstract boolean obey(String order) throws IOException;

    /** Carries out a line for a handset. False if there is no such order. */
    boolean obey(String handset, String order, String rest, String host) {
        Air open = air();
        if (order.equals("text")) {
            open.sendText(handset, host, rest);
        } else if (order.equals("hex") && rest.matches("\\p{XDigit}{2,512}")) {
            open.send(handset, host, Burst.TYPE_4, rest);
        } else if (order.equals("off")) {
            open.switchOff(handset);
        } else if (order.equals("on")) {
            open.switchOn(handset);
        } else {
            return false;
        }
        return true;
    }

    /** {@code host} is the address to which handsets send. */
    final Integer play(String banner, String host) throws InterruptedException {
        return play(banner, line -> {
            Matcher handset = HANDSET_LINE.matcher(line);
            return handset.matches()
                    ? obey(handset.group(1), handset.group(2).toLowerCase(Locale.ROOT), handset.group(3), host)
                    : obey(line.toLowerCase(Locale.ROOT));
        });
    }
}
