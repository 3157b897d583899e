package dataswitch.node.shared;

import java.util.Comparator;

/**
 * One version of the shared configuration, without its content.
 *
 * @param id a random number, which tells two changes with the same number apart
 */
public record Version(int number, long id, long atMs, String author, String reason) {
    /**
     * A change whose node died before any other had it can share its number with a later change. The later change wins.
     */
    static final Comparator<Version> AGE = Comparator.comparingInt(Version::number)
            .thenComparingLong(Version::atMs)
            .thenComparingLong(Version::id);

    public String name() {
        return "version " + number;
    }
}
