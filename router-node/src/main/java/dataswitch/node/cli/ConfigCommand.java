package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.directory.DirectoryReader;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.TextFile;
import dataswitch.config.shared.MappedText;
import dataswitch.config.shared.SharedConfig;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code config}, with its subcommands. */
@Command(
        name = "config",
        header = "Shows and changes the configuration that a cluster shares.",
        description = "It needs config.shared = on in the nodes' files.",
        synopsisSubcommandLabel = "COMMAND")
final class ConfigCommand extends Subcommand {
    private static final String VERSION_LINE = "# dataswitch version ";
    private static final Pattern VERSION = Pattern.compile("\\A" + VERSION_LINE + "(\\d{1,9})\\b.*\n");

    /** The options of a change. */
    static final class ChangeOptions {
        @Option(
                names = "--dry-run",
                description =
                        "Check on every node, and show what would change and which recent traffic would be dropped.")
        private boolean isDryRun;

        @Option(
                names = {"-m", "--reason"},
                paramLabel = "TEXT",
                description = "Why, for the history.")
        private String reason = "";

        @Option(
                names = "--from",
                paramLabel = "N",
                description = "Refuse the change unless version N is the newest. The default is the version in the"
                        + " first line that show prints.")
        private @Nullable Integer base;

        ObjectNode toJson() {
            return Json.MAPPER
                    .createObjectNode()
                    .put("dry_run", isDryRun)
                    .put("reason", reason)
                    .put("base", base);
        }
    }

    @Override
    public Integer call() {
        throw misuse("Name one of apply, show, history, diff and rollback.");
    }

    @Command(
            name = "apply",
            header = "Checks a file on every node, and then makes it the next version on all of them.",
            description = "It takes applications, links, cells and directory from the file and its includes, with the"
                    + " directory and geofence files that they name.")
    int apply(@Parameters(paramLabel = "FILE") Path file, @Mixin ChangeOptions change, @Mixin AdminOptions admin)
            throws IOException, InvalidConfiguration {
        MappedText joined = MappedText.join(file);
        ObjectNode body = change.toJson().put("name", file.toString());
        Matcher version = VERSION.matcher(joined.text());
        if (version.find() && change.base == null) body.put("base", Integer.valueOf(version.group(1)));
        body.put("text", version.replaceFirst("\n"));
        ObjectNode files = body.putObject("files");
        SharedConfig.filesOf(joined).forEach((name, bytes) -> files.put(name, bytes.toArray()));
        JsonNode answer = admin.client(this).change("POST", "config", Bytes.utf8(body.toString()));
        return ChangeText.print(
                answer,
                fault -> fault.file().equals(file.toString())
                        ? joined.originOf(fault.line())
                        : fault.toError().origin(),
                out(),
                err());
    }

    @Command(name = "show", header = "Prints a version, by default the newest.")
    int show(
            @Parameters(arity = "0..1", paramLabel = "N") @Nullable Integer number,
            @Option(
                            names = "--out",
                            paramLabel = "FOLDER",
                            description = "Write it there as shared.conf, with its directory and geofence files.")
                    @Nullable
                    Path folder,
            @Mixin AdminOptions admin)
            throws IOException, InvalidConfiguration {
        JsonNode shown = admin.client(this).get("config", Map.of("version", Objects.toString(number, "")));
        String text =
                VERSION_LINE + shown.get("version") + "\n" + shown.get("text").asText();
        if (folder == null) {
            out().print(text);
            out().flush();
            return Main.OK;
        }
        Files.createDirectories(folder);
        save(folder.resolve("shared.conf"), text);
        for (Map.Entry<String, JsonNode> file : shown.get("files").properties()) {
            Path target = folder.toAbsolutePath().resolve(file.getKey()).normalize();
            if (!target.startsWith(folder.toAbsolutePath().normalize())) {
                err().println(Texts.printable(Bytes.utf8(file.getKey()))
                        + " is not written, because it is outside the folder.");
                continue;
            }
            Files.createDirectories(requireNonNull(target.getParent()));
            Files.write(target, file.getValue().binaryValue());
        }
        out().println("Version " + shown.get("version") + " is in " + folder.resolve("shared.conf") + ".");
        return Main.OK;
    }

    @Command(name = "history", header = "Lists the versions, and the version that each node runs.")
    int history(@Mixin AdminOptions admin) throws IOException, InvalidConfiguration {
        JsonNode history = admin.client(this).get("config/history", Map.of());
        Table.lines(
                        "VERSION|TIME|WHO|WHY",
                        history.get("versions")
                                .valueStream()
                                .map(it -> List.of(
                                        it.get("version").asText(),
                                        it.get("time").asText().replaceFirst("\\.\\d+", ""),
                                        it.get("who").asText(),
                                        it.get("reason").asText())))
                .forEach(out()::println);
        Table.lines(
                        "NODE|RUNS",
                        history.get("nodes")
                                .valueStream()
                                .map(it -> List.of(
                                        it.get("node").asText(),
                                        it.get("version").asText("no version"))))
                .forEach(out()::println);
        return Main.OK;
    }

    @Command(name = "diff", header = "Shows what changes from version N to version M, by default the newest.")
    int diff(
            @Parameters(index = "0", paramLabel = "N") int from,
            @Parameters(index = "1", arity = "0..1", paramLabel = "M") @Nullable Integer to,
            @Mixin AdminOptions admin)
            throws IOException, InvalidConfiguration {
        ChangeText.printChanges(
                admin.client(this)
                        .get("config/diff", Map.of("from", String.valueOf(from), "to", Objects.toString(to, ""))),
                out());
        return Main.OK;
    }

    @Command(name = "rollback", header = "Makes version N the next version, by default the one before the newest.")
    int rollBack(
            @Parameters(arity = "0..1", paramLabel = "N") @Nullable Integer number,
            @Mixin ChangeOptions change,
            @Mixin AdminOptions admin)
            throws IOException, InvalidConfiguration {
        return ChangeText.print(
                admin.client(this)
                        .change(
                                "POST",
                                "config/rollback",
                                Bytes.utf8(change.toJson().put("to", number).toString())),
                fault -> fault.toError().origin(),
                out(),
                err());
    }

    @Command(
            name = "directory",
            header = "Replaces the part of the directory that an application keeps itself.",
            description = "An application's operator may do this too. An empty file removes the part.")
    int directory(
            @Parameters(index = "0", paramLabel = "APPLICATION") String application,
            @Parameters(index = "1", paramLabel = "FILE") Path file,
            @Mixin AdminOptions admin)
            throws IOException, InvalidConfiguration {
        JsonNode answer = admin.client(this)
                .change(
                        "PUT",
                        "directory/" + URLEncoder.encode(application, UTF_8).replace("+", "%20"),
                        TextFile.bytes(file));
        return ChangeText.print(
                answer,
                fault -> fault.file().equals(DirectoryReader.nameOfOwnSheet(application))
                        ? new SourceLocation(file.toString(), fault.line())
                        : fault.toError().origin(),
                out(),
                err());
    }
}
