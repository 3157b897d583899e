package dataswitch.config.error;

/** The place in a configuration file where something was written. Line 0 means the file as a whole. */
public record SourceLocation(String file, int line) {
    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
