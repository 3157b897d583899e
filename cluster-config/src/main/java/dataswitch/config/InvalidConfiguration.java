package dataswitch.config;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A configuration was refused whole. The message lists every fault, one to a line, in the order of the file. */
public final class InvalidConfiguration extends Exception {
    private static final long serialVersionUID = 1;

    private final transient List<Fault> faults;

    public InvalidConfiguration(Collection<Fault> faults) {
        super(faults.stream()
                .distinct()
                .sorted(Comparator.comparing((Fault fault) -> fault.origin().file())
                        .thenComparingInt(fault -> fault.origin().line()))
                .map(Fault::toString)
                .collect(Collectors.joining("\n")));
        this.faults = List.copyOf(faults);
    }

    public InvalidConfiguration(Fault fault) {
        this(List.of(fault));
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }

    public List<Fault> faults() {
        return faults;
    }
}
