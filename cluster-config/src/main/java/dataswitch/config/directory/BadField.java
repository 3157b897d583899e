package dataswitch.config.directory;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import java.nio.file.Path;

/** An error in one field of a row. It has no stack trace, because every row of a large file may throw it. */
public final class BadField extends Exception {
    private static final long serialVersionUID = 1;

    private final String problem;
    private final String cure;

    public BadField(String problem, String cure) {
        super(problem, null, false, false);
        this.problem = problem;
        this.cure = cure;
    }

    ConfigError at(Path file, int row) {
        return new ConfigError(new SourceLocation(file.toString(), row), "row " + row + ": " + problem, cure);
    }
}
