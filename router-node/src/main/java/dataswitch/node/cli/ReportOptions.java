package dataswitch.node.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.TextFile;
import dataswitch.loadtest.load.LoadReport;
import dataswitch.loadtest.load.ReportPage;
import dataswitch.loadtest.load.ReportText;
import dataswitch.loadtest.load.Summary;
import dataswitch.node.admin.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The reports that {@code load} and {@code replay} write, and the earlier run that they are set beside. */
final class ReportOptions {
    @Option(names = "--json", paramLabel = "FILE", description = "Write the report there as JSON.")
    private @Nullable Path json;

    @Option(names = "--html", paramLabel = "FILE", description = "Write it as a page with a verdict and plots.")
    private @Nullable Path html;

    @Option(names = "--compare", paramLabel = "FILE", description = "Set it beside the JSON report of an earlier run.")
    private @Nullable Path earlierFile;

    @Option(
            names = "--max-regression",
            paramLabel = "PERCENT",
            description = "Fail if a figure is worse than in the earlier run by more than this, such as 10%%.")
    private @Nullable String maxRegression;

    private @Nullable LoadReport earlier;
    private OptionalDouble maxPercent = OptionalDouble.empty();

    boolean isAnyGiven() {
        return json != null || html != null || earlierFile != null || maxRegression != null;
    }

    /** Finds a wrong path or file before the test, and not after an hour. */
    void prepare(Subcommand command) throws IOException, InvalidConfiguration {
        if (maxRegression != null) {
            if (earlierFile == null) {
                throw command.misuse("--max-regression needs the earlier run. Name it with --compare.");
            }
            if (!maxRegression.matches("\\d{1,6}(\\.\\d{1,6})? ?%")) {
                throw command.misuse("--max-regression takes a percentage, such as 10%.");
            }
            maxPercent = OptionalDouble.of(Double.parseDouble(maxRegression.replace("%", "")));
        }
        if (earlierFile != null) earlier = read(earlierFile);
        if (json != null) empty(json);
        if (html != null) empty(html);
    }

    /** A run that ends early must leave no old report to be taken for its own, but must keep the earlier run's. */
    private void empty(Path file) throws IOException {
        if (earlierFile == null || !Files.exists(file) || !Files.isSameFile(file, earlierFile)) {
            Subcommand.save(file, "");
        }
    }

    private static LoadReport read(Path file) throws InvalidConfiguration {
        return Json.parse(TextFile.read(file), LoadReport.class)
                .filter(ReportOptions::isWhole)
                .orElseThrow(() -> new InvalidConfiguration(new ConfigError(
                        new SourceLocation(file.toString(), 0),
                        "this is not the whole JSON report of a run",
                        "Name a file that --json has written.")));
    }

    /** The JSON reader leaves null where a file lacks a field. */
    private static boolean isWhole(LoadReport report) {
        return Stream.of(report.started(), report.ownLimits(), report.flows(), report.search(), report.result())
                        .allMatch(Objects::nonNull)
                && Stream.of(report.result().total(), report.result().flows()).allMatch(Objects::nonNull)
                && Stream.concat(report.flows().values().stream(), report.search().stream())
                        .allMatch(Objects::nonNull);
    }

    /** Writes the files and prints the report. Returns whether the run met all its thresholds. */
    boolean publish(LoadReport run, Subcommand command) throws IOException {
        LoadReport report = earlier == null ? run : run.beside(earlier, maxPercent);
        command.out().println(ReportText.of(report));
        if (json != null) {
            ObjectNode tree = Json.MAPPER.valueToTree(report);
            Subcommand.save(json, tree.set("summary", Json.MAPPER.valueToTree(Summary.of(report))) + "\n");
        }
        if (html != null) Subcommand.save(html, ReportPage.of(report));
        return report.passed();
    }
}
