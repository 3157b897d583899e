package dataswitch.config.read;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.shared.SharedConfig;
import dataswitch.protocol.Bytes;
import java.nio.file.Path;
import java.util.Map;

/**
 * The files that came with a version of the shared configuration. Nothing is read from the node's disk. {@code text}
 * is where the version's text counts as being.
 */
record SharedFiles(Path text, SharedConfig shared) implements NamedFiles {
    @Override
    public Bytes bytes(Path file) throws InvalidConfiguration {
        for (Map.Entry<String, Bytes> known : shared.files().entrySet()) {
            if (text.resolveSibling(known.getKey()).equals(file)) return known.getValue();
        }
        String name = String.valueOf(file.getFileName());
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(text.toString(), 0),
                (shared.text().contains(name) ? name : "a file") + " is named, but has not come with the configuration",
                "Name it without ${...}, and apply it with dataswitch config apply."));
    }

    /** The node's folder would only mislead, since the text and its files are not in it. */
    static ConfigError withoutFolder(ConfigError error, Path text) {
        String folder = text.toString()
                .substring(
                        0,
                        text.toString().length()
                                - String.valueOf(text.getFileName()).length());
        String file = error.origin().file();
        return new ConfigError(
                new SourceLocation(
                        file.startsWith(folder) ? file.substring(folder.length()) : file,
                        error.origin().line()),
                error.problem().replace(text.toString(), String.valueOf(text.getFileName())),
                error.cure());
    }
}
