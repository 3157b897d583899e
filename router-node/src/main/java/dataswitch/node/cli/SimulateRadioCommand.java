package dataswitch.node.cli;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.DirectModeArea;
import dataswitch.loadtest.tetra.Quirk;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.format.StatusFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate radio}. */
@Command(
        name = "radio",
        header = "Plays a TETRA radio on a pseudo-terminal.",
        description = {
            "Give the same path to a pei link as its device.%n",
            TetraSimulatorConsole.HANDSET_HELP,
            "  7001 status 32772    ... a status",
            "  7001 move 800,-200   ... goes to a place, in direct mode",
            "The radio itself obeys: unplug, plug, reboot, freeze, thaw, call, hang-up, no-coverage, coverage.%n"
        })
final class SimulateRadioCommand extends TetraSimulatorConsole {
    @Option(
            names = "--device",
            paramLabel = "PATH",
            description = "The symlink to make for the terminal. Default: ${DEFAULT-VALUE}.")
    private Path device = Path.of("radio.tty");

    @Option(names = "--dialect", paramLabel = "NAME", description = "etsi (the default) or dimetra.")
    private SimulatedRadio.Dialect dialect = SimulatedRadio.Dialect.ETSI;

    @Option(names = "--issi", paramLabel = "N", description = "The radio's own address. Default: ${DEFAULT-VALUE}.")
    private int issi = 1000;

    @Option(names = "--air-time", paramLabel = "TIME", description = "How long a transmission takes. Default: 50ms.")
    private Duration airTime = Duration.ofMillis(50);

    @Option(
            names = "--quirk",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = QuirkNames.class,
            description = "Any of: ${COMPLETION-CANDIDATES}.")
    private List<String> quirkNames = new ArrayList<>();

    @Option(
            names = "--terminal",
            paramLabel = "ISSI=PATH",
            description = "Another radio on a terminal of its own, for an application in a vehicle.")
    private Map<Integer, Path> terminals = new LinkedHashMap<>();

    @Option(
            names = "--direct-mode",
            description = "Play a field without a network. The radio stands at 0,0. --repeater and --handset imply it.")
    private boolean directMode;

    @Option(
            names = "--range",
            paramLabel = "METRES",
            description = "How far anything can be heard in direct mode. Default: ${DEFAULT-VALUE}.")
    private int range = 1000;

    @Option(names = "--repeater", paramLabel = "N=EAST,NORTH", description = "A repeater, and its place in metres.")
    private Map<Integer, String> repeaters = new LinkedHashMap<>();

    @Option(
            names = "--handset",
            paramLabel = "ISSI=EAST,NORTH",
            description = "Where a handset stands. Others stand at 0,0.")
    private Map<Integer, String> handsets = new LinkedHashMap<>();

    private final List<SimulatedRadio> radios = new ArrayList<>();
    private @Nullable DirectModeArea area;

    /** For the help text. */
    static final class QuirkNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Quirk.values()).map(Words::of).iterator();
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (issi < 1 || issi >= TetraAddress.MAX_SSI) throw misuse("--issi must be from 1 to 16777214.");
        area = directMode || !repeaters.isEmpty() || !handsets.isEmpty() ? area() : null;
        try (Air air = openAir(area, quirks())) {
            radios.add(SimulatedRadio.start(air, String.valueOf(issi), dialect, device, airTime));
            for (Map.Entry<Integer, Path> terminal : terminals.entrySet()) {
                radios.add(
                        SimulatedRadio.start(air, terminal.getKey().toString(), dialect, terminal.getValue(), airTime));
            }
            return runConsole(
                    "radio " + issi + " (" + Words.of(dialect) + ") is on " + device.toAbsolutePath(),
                    String.valueOf(issi));
        } finally {
            for (SimulatedRadio radio : radios) radio.close();
        }
    }

    private DirectModeArea area() {
        if (dialect != SimulatedRadio.Dialect.ETSI) throw misuse("Direct mode needs --dialect etsi.");
        try {
            DirectModeArea made = new DirectModeArea(range);
            repeaters.forEach((address, place) -> made.addRepeater(address, DirectModeArea.Place.parse(place)));
            handsets.forEach((address, place) -> made.move(address.toString(), DirectModeArea.Place.parse(place)));
            return made;
        } catch (IllegalArgumentException e) {
            throw misuse("In --repeater and --handset, " + e.getMessage() + ".");
        }
    }

    private Set<Quirk> quirks() {
        return quirkNames.stream()
                .map(name -> Stream.of(Quirk.values())
                        .filter(quirk -> Words.of(quirk).equalsIgnoreCase(name))
                        .findAny()
                        .orElseThrow(() -> misuse("There is no quirk '" + name + "'. The quirks are "
                                + String.join(", ", new QuirkNames()) + ".")))
                .collect(toUnmodifiableSet());
    }

    @Override
    boolean execute(String command) throws IOException {
        SimulatedRadio radio = radios.get(0);
        switch (command) {
            case "unplug" -> radio.unplug();
            case "plug" -> radio.plug();
            case "reboot" -> radio.reboot();
            case "freeze", "thaw" -> radio.freeze(command.equals("freeze"));
            case "call", "hang-up" -> radio.call(command.equals("call"));
            case "coverage", "no-coverage" -> radio.coverage(command.equals("coverage"));
            default -> {
                return false;
            }
        }
        return true;
    }

    @Override
    boolean execute(String handset, String command, String rest, String host) {
        if (command.equals("move")) {
            if (area == null) throw new IllegalArgumentException("Handsets have places only with --direct-mode.");
            area.move(handset, DirectModeArea.Place.parse(rest));
        } else if (command.equals("status") && StatusFormat.value(rest).isPresent()) {
            air().send(
                            handset,
                            host,
                            AirMessage.STATUS,
                            "%04X".formatted(StatusFormat.value(rest).getAsInt()));
        } else {
            return super.execute(handset, command, rest, host);
        }
        return true;
    }
}
