package dataswitch.actors.journal;

import dataswitch.streams.CopyId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The copies that may match a search, newest first.
 *
 * @param searchedTo nothing up to and including this place has been left out; null if the search has reached its end
 */
public record Candidates(List<CopyId> copies, @Nullable CopyId searchedTo) {
    public static final Candidates NONE = new Candidates(List.of(), null);

    /** Joins the answers of several nodes, as far as all of them have searched. */
    public static Candidates merge(List<Candidates> parts, int limit) {
        CopyId bound = parts.stream()
                .flatMap(part -> Stream.ofNullable(part.searchedTo))
                .min(JournalEntry.NEWEST_FIRST)
                .orElse(null);
        List<CopyId> copies = parts.stream()
                .flatMap(part -> part.copies.stream())
                .filter(copy -> bound == null || JournalEntry.NEWEST_FIRST.compare(copy, bound) <= 0)
                .distinct()
                .sorted(JournalEntry.NEWEST_FIRST)
                .toList();
        return copies.size() > limit
                ? new Candidates(copies.subList(0, limit), copies.get(limit - 1))
                : new Candidates(copies, bound);
    }
}
