package dataswitch.config.error;

/** Something wrong with a configuration, and what to do about it. */
public record ConfigError(SourceLocation origin, String problem, String cure) {
    @Override
    public String toString() {
        return origin + ": " + problem + ". " + cure;
    }
}
