package dataswitch.config.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.hocon.TextFile;
import dataswitch.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * The content of one version of the shared configuration.
 *
 * @param files the directory and the geofences, by their names in the text
 * @param ownSheets the parts of the directory that applications keep themselves, by application
 */
public record SharedConfig(String text, Map<String, Bytes> files, Map<String, Bytes> ownSheets) {
    public static final int MAX_BYTES = 32 << 20;
    private static final String TEXT = "text";
    private static final String FILE = "file/";
    private static final String OWN_SHEET = "sheet/";

    public SharedConfig {
        files = Collections.unmodifiableMap(new TreeMap<>(files));
        ownSheets = Collections.unmodifiableMap(new TreeMap<>(ownSheets));
    }

    /** Returns what the cluster may keep of a node's own file. */
    public static SharedConfig ofOwnFile(Path file) throws InvalidConfiguration {
        MappedText shared = SharedPart.of(MappedText.join(file), HoconFile.readOwn(file), true)
                .text();
        return new SharedConfig(shared.text(), filesOf(shared), Map.of());
    }

    /** Reads the files that a text names. Each name starts at the folder of the file in which it was written. */
    public static Map<String, Bytes> filesOf(MappedText text) throws InvalidConfiguration {
        Map<String, Bytes> files = new TreeMap<>();
        for (SettingsTree.FileName name :
                SettingsTree.of(text.originOf(0).file(), text.text()).fileNames()) {
            SourceLocation origin = text.originOf(name.line());
            Bytes content = TextFile.bytes(Path.of(origin.file()).resolveSibling(name.name()));
            if (!files.computeIfAbsent(name.name(), first -> content).equals(content)) {
                throw new InvalidConfiguration(
                        new ConfigError(origin, "two different files are called " + name.name(), "Rename one."));
            }
        }
        return files;
    }

    /** An empty sheet removes the application's part. */
    public SharedConfig withOwnSheet(String application, Bytes sheet) {
        Map<String, Bytes> sheets = new HashMap<>(ownSheets);
        sheets.compute(application, (same, earlier) -> sheet.isEmpty() ? null : sheet);
        return new SharedConfig(text, files, sheets);
    }

    public long size() {
        return text.length()
                + Stream.concat(files.values().stream(), ownSheets.values().stream())
                        .mapToLong(Bytes::size)
                        .sum();
    }

    /** A zip archive. This form is stored, so a later release may only add kinds of entries. */
    public Bytes toBytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            put(zip, TEXT, Bytes.utf8(text));
            for (Map.Entry<String, Bytes> file : files.entrySet()) put(zip, FILE + file.getKey(), file.getValue());
            for (Map.Entry<String, Bytes> sheet : ownSheets.entrySet()) {
                put(zip, OWN_SHEET + sheet.getKey(), sheet.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Bytes.wrap(bytes.toByteArray());
    }

    private static void put(ZipOutputStream zip, String name, Bytes content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content.toArray());
    }

    public static SharedConfig of(Bytes archive) throws IOException {
        String text = null;
        Map<String, Bytes> files = new HashMap<>();
        Map<String, Bytes> sheets = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive.toArray()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                String name = entry.getName();
                Bytes content = Bytes.wrap(zip.readAllBytes());
                if (name.equals(TEXT)) text = content.text(UTF_8);
                if (name.startsWith(FILE)) files.put(name.substring(FILE.length()), content);
                if (name.startsWith(OWN_SHEET)) sheets.put(name.substring(OWN_SHEET.length()), content);
            }
        }
        if (text == null) throw new IOException("a version of the configuration is damaged");
        return new SharedConfig(text, files, sheets);
    }
}
