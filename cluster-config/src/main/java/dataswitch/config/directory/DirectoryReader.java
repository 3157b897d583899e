package dataswitch.config.directory;

import dataswitch.config.Directory;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the {@code directory} setting, and the file that it names. */
public final class DirectoryReader {
    private record Source(Path file, Optional<Charset> codePage) {}

    private final Optional<Value> setting;
    private final AddressTable addresses;
    private final List<ConfigError> errors;

    public DirectoryReader(Section root, List<AddressRules> addressRules, List<ConfigError> errors) {
        this.setting = root.get("directory");
        this.addresses = new AddressTable(addressRules);
        this.errors = errors;
    }

    public boolean isSet() {
        return setting.isPresent();
    }

    /** Rows may name these applications and cells. The gateways' {@code scopes} decide which service a number is on. */
    public Groups read(List<String> applications, List<String> cells, List<GatewayAddressScope> scopes) {
        if (setting.isEmpty()) return Groups.NO_DIRECTORY;
        return source(setting.get())
                .flatMap(source -> read(
                        source, new NameMatcher("application", applications), new NameMatcher("cell", cells), scopes))
                .orElseGet(() -> new Groups(Groups.State.UNREADABLE, Directory.EMPTY, Set.of()));
    }

    private Optional<Groups> read(
            Source source, NameMatcher applications, NameMatcher cells, List<GatewayAddressScope> scopes) {
        try {
            SheetText text = SheetText.read(source.file(), source.codePage());
            Sheet sheet = Sheet.open(source.file(), text.text(), addresses);
            RowReader rows = new RowReader(source.file(), text, sheet.header(), addresses, applications, cells, scopes);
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
        if (!setting.isBlock()) return setting.file().map(file -> new Source(file, Optional.empty()));
        Section block = setting.section().orElseThrow();
        Optional<Value> named = block.get("charset");
        Optional<Charset> charset =
                named.flatMap(it -> it.parsed(DirectoryReader::charset, "Name a code page, such as windows-1250."));
        Optional<Path> file = block.require("file", "file = \"fleet.csv\"").flatMap(Value::file);
        block.rejectUnknownKeys();
        return file.filter(it -> named.isEmpty() || charset.isPresent()).map(it -> new Source(it, charset));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("there is no such character set", e);
        }
    }
}
