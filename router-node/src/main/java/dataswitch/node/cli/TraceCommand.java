package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.client.LiveTrace;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code trace}. */
@Command(
        name = "trace",
        header = "Shows each step of the telegrams that pass a running switch, on all of its nodes.",
        description = {
            "The second column is the same for all steps of one telegram. It runs until Ctrl-C.",
            "%n  dataswitch trace --subscriber 7034%n"
        })
final class TraceCommand extends Subcommand {
    @Mixin
    private FilterOptions filter = new FilterOptions();

    @Option(names = "--hex", description = "Show bodies in hex.")
    private boolean asHex;

    @Option(names = "--json", description = "Print each step as a line of JSON, as the API gives it.")
    private boolean asJson;

    @Option(names = "--for", paramLabel = "TIME", description = "Stop after this long.")
    private Duration time = Duration.ofDays(36_500);

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many steps.")
    private long count = Long.MAX_VALUE;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        ApiClient client = admin.client(this);
        StepLines lines = new StepLines(asHex, ZoneId.systemDefault());
        try (LiveTrace trace = client.trace(filter.filter())) {
            err().println("tracing " + client.base());
            long endNs = System.nanoTime() + time.toNanos();
            for (long left = count; left > 0 && System.nanoTime() - endNs < 0 && !out().checkError(); ) {
                LiveTrace.Item item = trace.next();
                item.gap().ifPresent(err()::println);
                Optional<StepView> step = item.step();
                if (step.isEmpty()) continue;
                (asJson ? List.of(item.json()) : lines.of(step.get())).forEach(out()::println);
                left--;
            }
        }
        return Main.OK;
    }
}
