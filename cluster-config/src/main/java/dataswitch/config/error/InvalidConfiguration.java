package dataswitch.config.error;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A configuration has errors, so none of it applies. The message lists the errors, one per line, in file order. */
public final class InvalidConfiguration extends Exception {
    private static final long serialVersionUID = 1;
    private static final int MAX_LISTED = 2000;

    private final transient List<ConfigError> errors;

    public InvalidConfiguration(Collection<ConfigError> errors) {
        super(listOf(errors));
        this.errors = List.copyOf(errors);
    }

    private static String listOf(Collection<ConfigError> errors) {
        List<ConfigError> inOrder = errors.stream()
                .distinct()
                .sorted(Comparator.comparing(
                                (ConfigError error) -> error.origin().file())
                        .thenComparingInt(error -> error.origin().line()))
                .toList();
        String listed =
                inOrder.stream().limit(MAX_LISTED).map(ConfigError::toString).collect(Collectors.joining("\n"));
        int rest = inOrder.size() - MAX_LISTED;
        return rest > 0 ? listed + "\n" + rest + " more faults are not shown." : listed;
    }

    public InvalidConfiguration(ConfigError error) {
        this(List.of(error));
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }

    public List<ConfigError> errors() {
        return errors;
    }
}
