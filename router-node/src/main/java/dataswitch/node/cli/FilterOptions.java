package dataswitch.node.cli;

import dataswitch.node.admin.Filter;
import picocli.CommandLine.Option;

/** The options that filter {@code status} and {@code trace}. */
final class FilterOptions {
    @Option(
            names = {"-s", "--subscriber"},
            paramLabel = "WHO",
            description = "At either end: an address, a pattern, or a name or @group from the directory.")
    private String subscriber = "";

    @Option(
            names = {"-g", "--gateway"},
            paramLabel = "PORT",
            description = "At either end, or link:NAME.")
    private String gateway = "";

    @Option(
            names = {"-r", "--reason"},
            paramLabel = "REASON",
            description = "Only drops for this reason, such as queue-full.")
    private String reason = "";

    Filter filter() {
        return new Filter(subscriber, gateway, reason);
    }
}
