package dataswitch.config.directory;

import static java.util.Objects.requireNonNull;

import dataswitch.config.Directory;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Bytes;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the {@code directory} setting, and the file that it names. */
public final class DirectoryReader {
    private static final Groups UNREADABLE = new Groups(Groups.State.UNREADABLE, Directory.EMPTY, Set.of());

    /** {@code owner} is present for a sheet that an application keeps itself. */
    private record Source(Path file, Optional<Charset> codePage, Optional<String> owner) {}

    private final NamedFiles files;
    private final Map<String, Bytes> ownSheets;

    private final Optional<Value> setting;
    private final AddressTable addresses;
    private final List<ConfigError> errors;

    /** {@code ownSheets} are the sheets that applications keep themselves, by application. */
    public DirectoryReader(
            Section root,
            NamedFiles files,
            Map<String, Bytes> ownSheets,
            List<AddressRules> addressRules,
            List<ConfigError> errors) {
        this.files = files;
        this.ownSheets = ownSheets;
        this.setting = root.get("directory");
        this.addresses = new AddressTable(addressRules);
        this.errors = errors;
    }

    public boolean isSet() {
        return setting.isPresent() || !ownSheets.isEmpty();
    }

    /** The name by which errors know the sheet that an application keeps itself. */
    public static String nameOfOwnSheet(String application) {
        return "the application's own directory (" + application.replaceAll("[^\\w.-]", "_") + ")";
    }

    /** Rows may name these applications and cells. The gateways' {@code scopes} decide which service a number is on. */
    public Groups read(List<String> applications, List<String> cells, List<GatewayAddressScope> scopes) {
        NameMatcher cellNames = new NameMatcher("cell", cells);
        Groups groups = setting.isEmpty()
                ? Groups.NO_DIRECTORY
                : source(setting.get())
                        .flatMap(
                                source -> read(source, new NameMatcher("application", applications), cellNames, scopes))
                        .orElse(UNREADABLE);
        for (String owner : applications) {
            if (!ownSheets.containsKey(owner)) continue;
            Source source = new Source(Path.of(nameOfOwnSheet(owner)), Optional.empty(), Optional.of(owner));
            groups = groups.with(read(source, new NameMatcher("application", List.of(owner)), cellNames, scopes)
                    .orElse(UNREADABLE));
        }
        return groups;
    }

    private Optional<Groups> read(
            Source source, NameMatcher applications, NameMatcher cells, List<GatewayAddressScope> scopes) {
        try {
            Bytes bytes = source.owner().isPresent()
                    ? requireNonNull(ownSheets.get(source.owner().get()))
                    : files.bytes(source.file());
            SheetText text = SheetText.read(source.file(), bytes, source.codePage());
            Sheet sheet = Sheet.open(source.file(), text.text(), addresses);
            RowReader rows = new RowReader(source.file(), text, sheet.header(), addresses, applications, cells, scopes);
            source.owner().ifPresent(rows::setOwner);
            try {
                sheet.forEachRow(rows::read);
            } finally {
                errors.addAll(rows.errors());
            }
            return Optional.of(rows.result());
        } catch (InvalidConfiguration e) {
            errors.addAll(e.errors());
            return Optional.empty();
        }
    }

    private static Optional<Source> source(Value setting) {
        if (!setting.isBlock()) return setting.file().map(file -> new Source(file, Optional.empty(), Optional.empty()));
        Section block = setting.section().orElseThrow();
        Optional<Value> named = block.get("charset");
        Optional<Charset> charset =
                named.flatMap(it -> it.parsed(DirectoryReader::charset, "Name a code page, such as windows-1250."));
        Optional<Path> file = block.require("file", "file = \"fleet.csv\"").flatMap(Value::file);
        block.rejectUnknownKeys();
        return file.filter(it -> named.isEmpty() || charset.isPresent())
                .map(it -> new Source(it, charset, Optional.empty()));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("there is no such character set", e);
        }
    }
}
