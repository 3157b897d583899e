package dataswitch.node.backup;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.shared.SharedConfig;
import dataswitch.node.shared.ChangeRefused;
import dataswitch.node.shared.ConfigService;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The configuration in force, as the files that {@code config apply} reads. */
public final class SavedConfiguration {
    private SavedConfiguration() {}

    /** Returns each file's content by its name. A failure is noted in a file, since it must not stop a backup. */
    public static Map<String, Bytes> filesOf(ConfigService config) {
        try {
            SharedConfig content = config.inForce();
            Map<String, Bytes> files = new TreeMap<>();
            content.files().forEach((name, file) -> files.put(insideFolder(name), file));
            content.ownSheets()
                    .forEach((owner, sheet) -> files.put("own-directories/" + insideFolder(owner) + ".csv", sheet));
            files.put("shared.conf", Bytes.utf8(content.text()));
            return files;
        } catch (ChangeRefused | InvalidConfiguration | IOException e) {
            return Map.of("NOT-SAVED.txt", Bytes.utf8(e.getMessage() + "\n"));
        }
    }

    private static String insideFolder(String name) {
        return Arrays.stream(name.split("[/\\\\:]"))
                .filter(part -> !part.matches("\\.*"))
                .collect(Collectors.joining("/"));
    }
}
