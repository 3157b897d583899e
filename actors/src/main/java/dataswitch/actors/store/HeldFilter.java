package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Chooses held telegrams. Each part that is present must match.
 *
 * @param gateway the gateway that would deliver the telegram
 * @param destinations the readings of one address, or empty for any destination
 */
public record HeldFilter(OptionalInt gateway, List<Subscriber> destinations, Optional<TelegramId> id) {
    String condition() {
        List<String> parts = new ArrayList<>(List.of("1 = 1"));
        gateway.ifPresent(port -> parts.add("gateway = " + port));
        if (!destinations.isEmpty()) {
            parts.add("subscriber IN (" + String.join(",", Collections.nCopies(destinations.size(), "?")) + ")");
        }
        // A row of release 0.1.0 gets its id from these two columns.
        id.ifPresent(wanted -> parts.add("(telegram_id = ? OR (telegram_id IS NULL AND id = " + wanted.issuer()
                + " AND arrived_ms = " + NANOSECONDS.toMillis(wanted.epochNs()) + "))"));
        return String.join(" AND ", parts);
    }

    /** For a statement whose only parameters are those of {@link #condition}. */
    void bind(PreparedStatement statement) throws SQLException {
        int index = 1;
        for (Subscriber destination : destinations) statement.setString(index++, AddressColumns.text(destination));
        if (id.isPresent()) statement.setString(index, id.get().toString());
    }
}
