package dataswitch.config.transport;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The user's own classes for a peer's error codes. They go before the built-in ones.
 *
 * @param temporary the codes after which a send is tried again
 * @param permanent the codes after which it has failed
 */
public record ErrorClasses(Set<Integer> temporary, Set<Integer> permanent) {
    /** Reads {@code temporary-errors} and {@code permanent-errors} from a link's block. */
    public static ErrorClasses read(Section link) {
        return read(link, 0, Integer.MAX_VALUE);
    }

    /** For a protocol whose error codes go from {@code min} to {@code max}. */
    public static ErrorClasses read(Section link, int min, int max) {
        Set<Integer> temporary = codes(link, "temporary-errors", Set.of(), min, max);
        return new ErrorClasses(temporary, codes(link, "permanent-errors", temporary, min, max));
    }

    private static Set<Integer> codes(Section link, String key, Set<Integer> taken, int min, int max) {
        return link.get(key).map(Value::list).orElse(List.of()).stream()
                .flatMap(entry -> entry
                        .integer(min, max)
                        .flatMap(code -> taken.contains(code)
                                ? entry.<Integer>fault(
                                        "error " + code + " is both temporary and permanent",
                                        "Remove it from one of the lists.")
                                : Optional.of(code))
                        .stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    public boolean isTemporary(int code, boolean isTemporaryByDefault) {
        return temporary.contains(code) || (isTemporaryByDefault && !permanent.contains(code));
    }
}
