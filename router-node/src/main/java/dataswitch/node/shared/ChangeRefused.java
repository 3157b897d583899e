package dataswitch.node.shared;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.util.List;

/** A change has not been made. */
public final class ChangeRefused extends Exception {
    private static final long serialVersionUID = 1;

    /** What is in the way. */
    public enum Kind {
        FAULTS,
        /** Another change has come first, or the cluster cannot take one now. */
        CONFLICT,
        UNKNOWN_VERSION
    }

    /** A fault, and the nodes that have found it. */
    public record Fault(List<String> nodes, String file, int line, String problem, String cure) {
        static Fault of(List<String> nodes, ConfigError error) {
            return new Fault(nodes, error.origin().file(), error.origin().line(), error.problem(), error.cure());
        }

        public ConfigError toError() {
            return new ConfigError(new SourceLocation(file, line), problem, cure);
        }
    }

    private final Kind kind;
    private final transient List<Fault> faults;

    ChangeRefused(Kind kind, String message) {
        this(kind, message, List.of());
    }

    ChangeRefused(Kind kind, String message, List<Fault> faults) {
        super(message, null, false, false);
        this.kind = kind;
        this.faults = faults;
    }

    static ChangeRefused conflict(String message) {
        return new ChangeRefused(Kind.CONFLICT, message);
    }

    static ChangeRefused of(List<Fault> faults) {
        return new ChangeRefused(Kind.FAULTS, "the configuration has faults, so nothing has changed", faults);
    }

    static ChangeRefused of(InvalidConfiguration invalid) {
        return of(invalid.errors().stream()
                .distinct()
                .map(error -> Fault.of(List.of(), error))
                .toList());
    }

    public Kind kind() {
        return kind;
    }

    public List<Fault> faults() {
        return faults;
    }
}
