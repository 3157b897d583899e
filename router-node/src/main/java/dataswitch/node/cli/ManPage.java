package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Writes the man page from the commands' own help, so that the two cannot differ. The build runs it. picocli's
 * generator writes only AsciiDoc, which would need a Ruby runtime to convert.
 */
public final class ManPage {
    private static final String ENDING = """
            .SH ENVIRONMENT
            .TP
            .B JAVA_HOME
            The JDK to run on, of version 17 or later.
            .TP
            .B JAVA_OPTS
            Options for the JVM, such as \\-Xmx2g. They override the defaults.
            .TP
            .B DATASWITCH_ADMIN
            The admin address of a node, for the commands that take \\-\\-admin.
            .TP
            .B DATASWITCH_TOKEN
            The token for that address.
            .SH EXIT STATUS
            0 for success, 1 for a failure, and 2 for a faulty command line or configuration.
            .SH FILES
            .TP
            .I /etc/dataswitch/switch.conf
            The settings of the Debian package's service.
            .TP
            .I /var/lib/dataswitch/data
            Its store, journal, recordings and audit log.
            .SH SEE ALSO
            The manual starts at README.md, in /usr/share/dataswitch or in the archive.
            """;

    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    /** The arguments are the version and the file to write. */
    public static void main(String[] args) throws IOException {
        try (OutputStream file = new GZIPOutputStream(Files.newOutputStream(Path.of(args[1])))) {
            file.write(of(args[0]).getBytes(UTF_8));
        }
    }

    static String of(String version) {
        CommandLine commands = new CommandLine(Main.class);
        ManPage manual = new ManPage();
        manual.page.append(".TH DATASWITCH 1 \"\" \"dataswitch %s\"\n".formatted(version));
        manual.page.append(".ad l\n.nh\n.SH NAME\ndataswitch \\- telegram router for professional radio networks\n");
        manual.page.append(".SH SYNOPSIS\n.B dataswitch\n.I COMMAND\n[\\fIOPTION\\fP...]\n.SH DESCRIPTION\n");
        manual.paragraphs(commands.getCommandSpec().usageMessage().description());
        manual.paragraphs("Start with 'dataswitch demo'. Every command takes --help.");
        manual.page.append(".SH COMMANDS\n");
        commands.getSubcommands().values().forEach(manual::command);
        return manual.page + ENDING;
    }

    private void command(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        page.append(".SS ").append(escaped(spec.qualifiedName())).append('\n');
        paragraphs(spec.usageMessage().header());
        if (isOwn(spec, UsageMessageSpec::description)) {
            paragraphs(spec.usageMessage().description());
        }
        spec.positionalParameters().forEach(parameter -> item(parameter.paramLabel(), parameter));
        spec.options().stream()
                .filter(option -> !option.hidden() && !option.usageHelp() && !option.versionHelp())
                .forEach(option -> item(
                        String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : ""),
                        option));
        if (isOwn(spec, UsageMessageSpec::footer)) {
            page.append(".PP\n.nf\n")
                    .append(lines(spec.usageMessage().footer()))
                    .append(".fi\n");
        }
        command.getSubcommands().values().forEach(this::command);
    }

    /** A command without a text of its own inherits its parent's. */
    private static boolean isOwn(CommandSpec spec, Function<UsageMessageSpec, String[]> text) {
        return !Arrays.equals(
                text.apply(spec.usageMessage()), text.apply(spec.parent().usageMessage()));
    }

    private void item(String label, ArgSpec argument) {
        page.append(".TP\n\\fB").append(escaped(label)).append("\\fP\n").append(lines(argument.description()));
    }

    private void paragraphs(String... texts) {
        for (String text : texts) page.append(".PP\n").append(lines(text));
    }

    /** The texts are format strings. The zero-width character keeps a leading dot or quote from being a request. */
    private static String lines(String... texts) {
        return Stream.of(texts)
                .flatMap(text -> text.replace("%n", "\n").replace("%%", "%").lines())
                .filter(line -> !line.isBlank())
                .map(line -> "\\&" + escaped(line) + "\n")
                .collect(joining());
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    }
}
