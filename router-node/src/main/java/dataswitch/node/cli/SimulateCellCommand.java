package dataswitch.node.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.cell.AccessParameters;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.cell.Drive;
import dataswitch.node.admin.Json;
import dataswitch.node.study.AgenciesStudy;
import dataswitch.node.study.DriveFile;
import dataswitch.node.study.Findings;
import dataswitch.node.study.FitStudy;
import dataswitch.node.study.FleetStudy;
import dataswitch.node.study.PhasesStudy;
import dataswitch.protocol.air.ControlChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code simulate cell}. */
@Command(
        name = "cell",
        header = "Simulates a control channel in virtual time, with and without the air scheduler.",
        description = {
            "The same seed gives the same figures. The studies:%n",
            "  fleet     a fleet drives, walks and parks, and asks for an accuracy",
            "  agencies  three agencies ask for more than the cell can carry (the default)",
            "  theory    Poisson arrivals, beside the published theory",
            "  measured  periodic radios, beside published measurements of a real cell",
            "  phases    how much load is gained by spreading the radios' phases%n"
        })
final class SimulateCellCommand extends Subcommand {
    private static final int MAX_RADIOS = 20_000;

    private enum Study {
        FLEET,
        AGENCIES,
        THEORY,
        MEASURED,
        PHASES
    }

    @Parameters(arity = "0..1", paramLabel = "STUDY", description = "fleet, agencies, theory, measured or phases.")
    private Study study = Study.AGENCIES;

    @Option(names = "--radios", paramLabel = "N", description = "Radios in all (default: 600).")
    private int radios = 600;

    @Option(names = "--interval", paramLabel = "TIME", description = "For agencies: what they ask for (default: 30s).")
    private Duration interval = Duration.ofSeconds(30);

    @Option(names = "--budget", paramLabel = "RATE", description = "Reports a second (default: 6.67).")
    private double budget = ControlChannel.SAFE_OFFERED_RATE;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "For fleet and phases: the time measured (default: 1h).")
    private Duration time = Duration.ofHours(1);

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the random numbers (default: 1).")
    private long seed = 1;

    @Option(names = "--svg", paramLabel = "FILE", description = "Writes a plot.")
    private @Nullable Path svg;

    @Option(
            names = "--traces",
            paramLabel = "FILE",
            description =
                    "Drives, as CSV with trip,second,latitude,longitude. It may be gzipped. Default: made-up drives.")
    private @Nullable Path traces;

    @Option(names = "--tries", paramLabel = "N", description = "A radio's tries for a message (default: 5).")
    private int tries = AccessParameters.FITTED.tries();

    @Option(names = "--json", description = "For fleet: prints the figures as JSON.")
    private boolean json;

    @Mixin
    private FleetOptions fleet = new FleetOptions();

    private List<Drive> drives() throws InvalidConfiguration {
        return traces == null ? Drive.madeUp() : DriveFile.read(traces);
    }

    private AccessParameters access() {
        return AccessParameters.FITTED.withTries(tries);
    }

    private Findings runFleet() throws InvalidConfiguration {
        FleetStudy result;
        try {
            result = fleet.run(radios, budget, access(), drives(), time, seed);
        } catch (IllegalArgumentException e) {
            throw misuse(String.valueOf(e.getMessage()));
        }
        Findings findings = result.findings();
        if (!json) return findings;
        ObjectNode figures = Json.MAPPER.createObjectNode();
        result.figures().forEach((name, value) -> figures.put(name, Math.rint(value * 1e4) / 1e4));
        return new Findings(List.of(figures.toString()), findings.svg());
    }

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (tries < 1 || tries > 15) throw misuse("--tries must be from 1 to 15.");
        if (json && study != Study.FLEET) throw misuse("--json is for fleet.");
        if (radios < 3 || radios > MAX_RADIOS) throw misuse("--radios must be from 3 to " + MAX_RADIOS + ".");
        if (interval.toSeconds() < 30 || interval.toMinutes() > 10) {
            throw misuse("--interval must be from 30s to 10min.");
        }
        if (!(budget > 0 && budget <= 1000)) throw misuse("--budget must be above 0, and at most 1000.");
        if (time.toMinutes() < 5 || time.toHours() > 48) throw misuse("--time must be from 5min to 48h.");
        Findings findings = switch (study) {
            case FLEET -> runFleet();
            case AGENCIES ->
                AgenciesStudy.run(
                                radios, (int) interval.toSeconds(), budget, Conditions.moving(access(), drives()), seed)
                        .findings();
            case THEORY -> FitStudy.theory(seed);
            case MEASURED -> FitStudy.measured(access(), seed);
            case PHASES -> PhasesStudy.run(time, seed);
        };
        findings.lines().forEach(out()::println);
        if (svg != null) save(svg, findings.svg());
        return Main.OK;
    }
}
