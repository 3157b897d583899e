package dataswitch.node.cli;

import picocli.CommandLine.Command;

/** {@code simulate}. */
@Command(
        name = "simulate",
        header = "Plays a peer of the switch.",
        synopsisSubcommandLabel = "PEER",
        subcommands = {
            SimulateRadioCommand.class,
            SimulateSdrCommand.class,
            SimulateSmscCommand.class,
            SimulateModemCommand.class,
            SimulateIridiumCommand.class,
            SimulateCellCommand.class
        })
final class SimulateCommand {}
