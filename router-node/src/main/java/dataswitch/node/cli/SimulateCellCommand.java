package dataswitch.node.cli;

import dataswitch.node.study.AgenciesStudy;
import dataswitch.node.study.Findings;
import dataswitch.node.study.FitStudy;
import dataswitch.node.study.PhasesStudy;
import dataswitch.protocol.air.ControlChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code simulate cell}. */
@Command(
        name = "cell",
        header = "Simulates a control channel in virtual time, with and without the air scheduler.",
        description = {
            "The same seed gives the same figures. The studies:%n",
            "  agencies  three agencies ask for more than the cell can carry (the default)",
            "  theory    Poisson arrivals, beside the published theory",
            "  measured  periodic radios, beside published measurements of a real cell",
            "  phases    how much load is gained by spreading the radios' phases%n"
        })
final class SimulateCellCommand extends Subcommand {
    private static final int MAX_RADIOS = 20_000;

    private enum Study {
        AGENCIES,
        THEORY,
        MEASURED,
        PHASES
    }

    @Parameters(arity = "0..1", paramLabel = "STUDY", description = "agencies, theory, measured or phases.")
    private Study study = Study.AGENCIES;

    @Option(names = "--radios", paramLabel = "N", description = "For agencies: radios in all (default: 600).")
    private int radios = 600;

    @Option(names = "--interval", paramLabel = "TIME", description = "For agencies: what they ask for (default: 30s).")
    private Duration interval = Duration.ofSeconds(30);

    @Option(names = "--budget", paramLabel = "RATE", description = "For agencies: reports a second (default: 6.67).")
    private double budget = ControlChannel.SAFE_OFFERED_RATE;

    @Option(names = "--time", paramLabel = "TIME", description = "For phases: the length of each run (default: 1h).")
    private Duration time = Duration.ofHours(1);

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the random numbers (default: 1).")
    private long seed = 1;

    @Option(names = "--svg", paramLabel = "FILE", description = "Writes a plot.")
    private @Nullable Path svg;

    @Override
    public Integer call() throws IOException {
        if (radios < 3 || radios > MAX_RADIOS) throw misuse("--radios must be from 3 to " + MAX_RADIOS + ".");
        if (interval.toSeconds() < 30 || interval.toMinutes() > 10) {
            throw misuse("--interval must be from 30s to 10min.");
        }
        if (!(budget > 0 && budget <= 1000)) throw misuse("--budget must be above 0, and at most 1000.");
        if (time.toMinutes() < 5 || time.toHours() > 48) throw misuse("--time must be from 5min to 48h.");
        Findings findings = switch (study) {
            case AGENCIES ->
                AgenciesStudy.run(radios, (int) interval.toSeconds(), budget, seed)
                        .findings();
            case THEORY -> FitStudy.theory(seed);
            case MEASURED -> FitStudy.measured(seed);
            case PHASES -> PhasesStudy.run(time, seed);
        };
        findings.lines().forEach(out()::println);
        if (svg != null) save(svg, findings.svg());
        return Main.OK;
    }
}
