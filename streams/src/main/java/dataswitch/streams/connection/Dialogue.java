package dataswitch.streams.connection;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The bytes that went each way on the connections of a probe, as text for a bug report. */
public final class Dialogue {
    private static final int MAX_BYTES = 1 << 20;

    enum Direction {
        SENT(">"),
        RECEIVED("<");

        final String mark;

        Direction(String mark) {
            this.mark = mark;
        }
    }

    /** A turn ends where the next turn in its direction starts. */
    private record Turn(long afterMs, Direction direction, int start) {}

    private final LongSupplier clockNs;
    private final long startNs;
    private final List<Turn> turns = new ArrayList<>();
    private final List<byte[]> secrets = new ArrayList<>();
    /** Each direction is kept whole, so that a secret is found even if it is spread over several turns. */
    private final List<ByteArrayOutputStream> streams =
            List.of(new ByteArrayOutputStream(), new ByteArrayOutputStream());

    private boolean isCut;

    public Dialogue(LongSupplier clockNs) {
        this.clockNs = clockNs;
        this.startNs = clockNs.getAsLong();
    }

    public synchronized void hide(Bytes secret) {
        if (!secret.isEmpty()) secrets.add(secret.toArray());
    }

    @SuppressWarnings("EnumOrdinal")
    private ByteArrayOutputStream streamOf(Direction direction) {
        return streams.get(direction.ordinal());
    }

    synchronized void add(Direction direction, Bytes bytes) {
        ByteArrayOutputStream stream = streamOf(direction);
        isCut |= stream.size() > MAX_BYTES;
        if (isCut || bytes.isEmpty()) return;
        if (turns.isEmpty() || turns.get(turns.size() - 1).direction != direction || direction == Direction.SENT) {
            turns.add(new Turn(NANOSECONDS.toMillis(clockNs.getAsLong() - startNs), direction, stream.size()));
        }
        stream.writeBytes(bytes.toArray());
    }

    /** One line for each turn: seconds, > for sent or &lt; for received, and the bytes. A secret's bytes are stars. */
    public synchronized List<String> lines(boolean asHex) {
        String[] lines = new String[turns.size()];
        for (Direction direction : Direction.values()) {
            byte[] bytes = streamOf(direction).toByteArray();
            BitSet hidden = secretsIn(bytes);
            int end = bytes.length;
            for (int i = turns.size() - 1; i >= 0; i--) {
                Turn turn = turns.get(i);
                if (turn.direction != direction) continue;
                lines[i] = String.format(Locale.ROOT, "%7.3f %s ", turn.afterMs / 1e3, direction.mark)
                        + IntStream.range(turn.start, end)
                                .mapToObj(at -> hidden.get(at) ? (asHex ? "**" : "*") : spell(bytes[at], asHex))
                                .collect(joining());
                end = turn.start;
            }
        }
        return Stream.concat(Stream.of(lines), isCut ? Stream.of("The rest was too long to keep.") : Stream.empty())
                .toList();
    }

    private BitSet secretsIn(byte[] bytes) {
        BitSet hidden = new BitSet();
        for (byte[] secret : secrets) {
            for (int at = 0; at < bytes.length; at++) {
                // The dialogue may end in the middle of a secret.
                int length = Math.min(secret.length, bytes.length - at);
                boolean isWorthHiding = length == secret.length || length > 2;
                if (isWorthHiding && Arrays.equals(bytes, at, at + length, secret, 0, length)) {
                    hidden.set(at, at + length);
                }
            }
        }
        return hidden;
    }

    private static String spell(byte value, boolean asHex) {
        if (asHex) return Bytes.of(value & 0xFF).toHex();
        return switch (value) {
            case '\r' -> "\\r";
            case '\n' -> "\\n";
            case '\\' -> "\\\\";
            default -> value >= ' ' && value <= '~' ? String.valueOf((char) value) : "\\x" + spell(value, true);
        };
    }
}
