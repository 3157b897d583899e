package dataswitch.node.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The flags of {@code load} that are also keys of a scenario file. Their values stay text, so that one reader can check
 * both flags and files.
 */
final class LoadFlags implements CommandLine.IModelTransformer {
    private static final String OF_A_FLOW = """
            in ENDPOINT Where telegrams enter the switch.
            out ENDPOINT Where they leave. For udp and tcp, the port is the gateway's id. Default: as --in.
            rate N Telegrams a second. Default: 100.
            ramp-to N The rate rises or falls to this.
            burst N Send bursts of N telegrams, in place of a rate.
            fleet N N vehicles send tracking records, in place of a rate.
            every TIME Between bursts (1s), or between a vehicle's records (30s).
            in-flight N Send as fast as possible, with N telegrams in flight. No latency is measured.
            senders N How many senders take turns. Default: 1.
            destinations N How many destinations take turns. Default: 1.
            first-sender ADDRESS The other senders count up from this address.
            first-destination ADDRESS The other destinations count up from this address.
            size BYTES Of a body: 40, 20-200, or a mix like 40,40,1000. Default: 40.
            routing KIND user, with a header, or switch, without. Default: user, but switch for a fleet.
            gateway PORT In the header. Default: the port or PI of --out.
            copies N How many destinations each sender's routes lead to. Default: 1.
            connections N At once, on tcp, directip and smtp. The order is checked only with the default of 1.
            window N Unanswered messages on smpp. Default: 100.""";
    private static final String OF_THE_TEST = """
            duration TIME Of the test, or of each step of a search. Default: 10s. A scenario's events move to fit it.
            warm-up TIME The same load beforehand, which is not counted.
            patience TIME After this long a silence, missing telegrams count as lost. Default: 3s, or 15s with fleets.
            search - Find the highest rate without loss, starting from the given one.
            max-lost N Fail if more are lost: a count, or a share like 0.1%%.
            max-doubled N Fail if more arrive twice: a count or a share.
            max-reordered N Fail if more arrive out of order: a count or a share.
            max-p99 TIME Fail if the 99th percentile of the latency is higher.
            min-rate N Fail if fewer are delivered a second.
            ledger-must-agree - Fail unless the switch's ledger agrees with our count.
            seed N Of a scenario with fleets. The same seed plays the same traffic. Default: 1.
            max-emergency-time TIME Fail if an emergency of a fleet is lost, or takes longer.""";

    @Override
    public CommandSpec transform(CommandSpec command) {
        Stream.concat(OF_A_FLOW.lines(), OF_THE_TEST.lines())
                .map(line -> line.split(" ", 3))
                .forEach(words -> {
                    OptionSpec.Builder option =
                            OptionSpec.builder("--" + words[0]).description(words[2]);
                    command.addOption((words[1].equals("-")
                                    ? option.type(boolean.class)
                                    : option.type(String.class).paramLabel(words[1]))
                            .build());
                });
        return command;
    }

    static Map<String, String> ofAFlow(CommandSpec command) {
        return given(command, OF_A_FLOW);
    }

    static Map<String, String> all(CommandSpec command) {
        return given(command, OF_A_FLOW + "\n" + OF_THE_TEST);
    }

    private static Map<String, String> given(CommandSpec command, String table) {
        Map<String, String> given = new LinkedHashMap<>();
        table.lines().map(line -> line.substring(0, line.indexOf(' '))).forEach(key -> {
            OptionSpec option = command.commandLine().getParseResult().matchedOption("--" + key);
            if (option != null) given.put(key, option.<Object>getValue().toString());
        });
        return given;
    }
}
