package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.load.ReplayThresholds;
import dataswitch.loadtest.load.Thresholds;
import dataswitch.node.client.ApiClient;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What makes {@code replay} a test: the switch to ask, the thresholds and the reports. */
final class ReplayTestOptions {
    @Option(
            names = "--max-dropped",
            paramLabel = "N",
            description = "Fail if more are dropped, fail or never reach the switch: a count, or a share like 0.1%%.")
    private @Nullable String maxDropped;

    @Option(names = "--max-lost", paramLabel = "N", description = "The same, and those that still wait count too.")
    private @Nullable String maxLost;

    @Option(
            names = "--max-p99",
            paramLabel = "TIME",
            description = "Fail if the 99th percentile of the time in the switch is higher.")
    private @Nullable Duration maxP99;

    @Option(
            names = "--patience",
            paramLabel = "TIME",
            description = "Stop following when no telegram has ended for this long. Default: 3s.")
    private Duration patience = Duration.ofSeconds(3);

    @Mixin
    private ReportOptions reports = new ReportOptions();

    @Mixin
    private AdminOptions admin = new AdminOptions();

    /** Empty unless the user has named the switch, or wants something for which it must be asked. */
    Optional<ApiClient> client(Subcommand command, boolean isNeeded) throws InvalidConfiguration, IOException {
        boolean isNamed = command.spec().commandLine().getParseResult().hasMatchedOption("--admin");
        if (thresholds(command).isEmpty() && !isNamed && !isNeeded && !reports.isAnyGiven()) return Optional.empty();
        reports.prepare(command);
        return Optional.of(admin.client(command));
    }

    ReplayThresholds thresholds(Subcommand command) {
        return new ReplayThresholds(
                allowance(command, "--max-dropped", maxDropped),
                allowance(command, "--max-lost", maxLost),
                Optional.ofNullable(maxP99));
    }

    private static Optional<Thresholds.Allowance> allowance(Subcommand command, String option, @Nullable String text) {
        try {
            return Optional.ofNullable(text).map(Thresholds.Allowance::parse);
        } catch (IllegalArgumentException e) {
            throw command.misuse(option + " '" + text + "': " + e.getMessage() + ". Write it like 0 or 0.1%.");
        }
    }

    Duration patience() {
        return patience;
    }

    ReportOptions reports() {
        return reports;
    }
}
