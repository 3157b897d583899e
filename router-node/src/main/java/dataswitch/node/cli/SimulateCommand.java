package dataswitch.node.cli;

import picocli.CommandLine.Command;

/** {@code simulate}. */
@Command(
        name = "simulate",
        header = "Plays a peer of the switch.",
        synopsisSubcommandLabel = "PEER",
        subcommands = {SimulateRadioCommand.class, SimulateSdrCommand.class, SimulateCellCommand.class})
final class SimulateCommand {}
