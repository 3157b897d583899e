package dataswitch.actors.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.Words;
import dataswitch.streams.CopyId;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;

/** A telegram's envelope as the columns of its row. Times become those of the {@link StoreClock}. */
record TelegramColumns(StoreClock clock) {
    private static final String FIRST = "id, subscriber, gateway, size, arrived_ms, telegram_id, copy_number";

    /** What {@link #readRow} needs, in its order. */
    static final String ROW = FIRST + ", source, source_gateway, reference";

    /** What {@link #bind} writes and {@link #readTelegram} needs, in their order. */
    static final String ALL = ROW + ", header, body, expires_ms, precedence, topic";

    void bind(PreparedStatement insert, long rowId, Telegram telegram) throws SQLException {
        insert.setLong(1, rowId);
        insert.setString(2, AddressColumns.text(telegram.destination().subscriber()));
        insert.setInt(3, telegram.destination().port());
        insert.setInt(4, StoredRow.sizeOf(telegram));
        insert.setLong(5, clock.toStoreMs(telegram.arrivedNs()));
        insert.setString(6, telegram.id().toString());
        insert.setInt(7, telegram.copy());
        insert.setString(8, AddressColumns.text(telegram.source().subscriber()));
        insert.setInt(9, telegram.source().port());
        ReceiptRequest receipt = telegram.receipt();
        insert.setBytes(10, receipt == null ? null : receipt.reference().getBytes(UTF_8));
        insert.setBytes(11, telegram.header().toArray());
        insert.setBytes(12, telegram.body().toArray());
        insert.setLong(13, clock.toStoreMs(telegram.expiresNs()));
        insert.setString(14, Words.of(telegram.precedence().kind()));
        insert.setBytes(15, telegram.precedence().topic().getBytes(UTF_8));
    }

    static StoredRow readRow(ResultSet row) throws SQLException {
        byte[] reference = row.getBytes(10);
        return new StoredRow(
                row.getLong(1),
                readCopyId(row),
                AddressColumns.address(row, 8),
                AddressColumns.address(row, 2),
                row.getInt(4),
                reference == null
                        ? null
                        : new ReceiptRequest(AddressColumns.address(row, 8), new String(reference, UTF_8)));
    }

    /** A row of release 0.1.0 has no id. It gets one from its own columns, so that every node and try agree on it. */
    private static CopyId readCopyId(ResultSet row) throws SQLException {
        TelegramId derived = new TelegramId(MILLISECONDS.toNanos(row.getLong(5)), row.getLong(1));
        return new CopyId(
                Optional.ofNullable(row.getString(6)).flatMap(TelegramId::parse).orElse(derived), row.getInt(7));
    }

    Telegram readTelegram(ResultSet row) throws SQLException {
        StoredRow stored = readRow(row);
        return new Telegram(
                stored.copyId().telegram(),
                stored.copyId().number(),
                stored.source(),
                stored.destination(),
                stored.destination().port(),
                Bytes.wrap(row.getBytes(11)),
                Bytes.wrap(row.getBytes(12)),
                readPrecedence(row),
                // The clock of the node that wrote the row may be ahead of ours.
                earlier(clock.toNodeNs(row.getLong(5)), clock.nowNs()),
                clock.toNodeNs(row.getLong(13)),
                stored.receipt());
    }

    private static long earlier(long oneNs, long otherNs) {
        return oneNs - otherNs < 0 ? oneNs : otherNs;
    }

    /** Ordinary for a row of release 0.1.0, and for a kind that only a later release knows. */
    private static Precedence readPrecedence(ResultSet row) throws SQLException {
        String written = row.getString(14);
        byte[] topic = row.getBytes(15);
        return Stream.of(Precedence.Kind.values())
                .filter(kind -> Words.of(kind).equals(written))
                .findAny()
                .map(kind -> new Precedence(kind, topic == null ? "" : new String(topic, UTF_8)))
                .orElse(Precedence.ORDINARY);
    }
}
