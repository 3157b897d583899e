package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.Quantities;
import dataswitch.protocol.Endpoint;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** Parses the command line, and turns the failures that users can cause into a message and an exit code. */
@Command(
        name = "dataswitch",
        description = "Switches <subscriber port>body telegrams between radio networks and IP applications.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        usageHelpWidth = 100,
        sortOptions = false,
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            CheckCommand.class,
            ConfigCommand.class,
            StatusCommand.class,
            JournalCommand.class,
            UsageCommand.class,
            EraseCommand.class,
            EmergenciesCommand.class,
            BlockCommand.class,
            UnblockCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            HeldCommand.class,
            TraceCommand.class,
            ExplainCommand.class,
            SendCommand.class,
            ListenCommand.class,
            ProbeCommand.class,
            ConformCommand.class,
            DecodeCommand.class,
            CapacityCommand.class,
            SimulateCommand.class,
            LoadCommand.class,
            ReplayCommand.class,
            AcceptCommand.class,
            CertificatesCommand.class
        },
        footer = "%nExit codes: 0 success, 1 failure, 2 a faulty command line or configuration.")
public final class Main {
    static final int OK = 0;
    static final int FAILED = 1;
    static final int FAULTY = 2;

    private Main() {}

    public static void main(String[] args) {
        System.exit(execute(writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), args));
    }

    /** Avoids System.out, which would hide a closed pipe and use the locale's charset. */
    private static PrintWriter writerTo(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
    }

    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine commands = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false) // A telegram may start with @.
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, text -> converted(text, Quantities::duration, "10s or 500ms"))
                .registerConverter(Endpoint.class, text -> converted(text, Main::endpoint, "127.0.0.1:6400"))
                .setParameterExceptionHandler(Main::onMisuse)
                .setExecutionExceptionHandler(Main::onFailure);
        if (args.length > 0) return commands.execute(args);
        commands.usage(err);
        return FAULTY;
    }

    private static Endpoint endpoint(String text) {
        return Endpoint.parse(text.matches("\\d+") ? "127.0.0.1:" + text : text, OptionalInt.empty());
    }

    private static <T> T converted(String text, Function<String, T> parser, String example) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(
                    "'" + text + "': " + e.getMessage() + ". Write it like " + example + ".");
        }
    }

    private static int onMisuse(ParameterException misuse, String[] args) {
        CommandLine command = misuse.getCommandLine();
        command.getErr().println(misuse.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(misuse, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return FAULTY;
    }

    private static int onFailure(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
            throws Exception {
        if (!(failure instanceof InvalidConfiguration || failure instanceof IOException)) throw failure;
        command.getErr().println(failure.getMessage());
        return failure instanceof IOException ? FAILED : FAULTY;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"dataswitch " + requireNonNullElse(version, "(unpackaged)")};
        }
    }
}
