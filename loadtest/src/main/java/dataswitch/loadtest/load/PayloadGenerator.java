package dataswitch.loadtest.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.location.TrackingRecord;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Generates a flow's telegrams, and checks that a delivered telegram is unchanged. */
final class PayloadGenerator {
    private static final int MAX_KEPT_HEADERS = 200_000;
    private static final byte[] NO_HEADER = {};
    private static final int GRID = 1000;

    private final Flow flow;
    private final InstantSource clock;
    private final byte[] @Nullable [] headers;
    private long second;
    private String dateAndTime = "";

    PayloadGenerator(Flow flow, InstantSource clock) {
        this.flow = flow;
        this.clock = clock;
        this.headers = new byte[Math.min(flow.destinations().count(), MAX_KEPT_HEADERS)][];
    }

    Bytes telegram(int tag, int flowIndex, int number) {
        byte[] header = header(flow.firstDestinationOf(number));
        if (!(flow.body() instanceof Body.Filler filler)) {
            byte[] record = trackingRecord(number).getBytes(US_ASCII);
            byte[] telegram = Arrays.copyOf(header, header.length + record.length + Stamp.BYTES);
            System.arraycopy(record, 0, telegram, header.length, record.length);
            Stamp.write(telegram, header.length + record.length, tag, flowIndex, number);
            return Bytes.wrap(telegram);
        }
        int size = filler.sizeOf(number);
        byte[] telegram = Arrays.copyOf(header, header.length + size);
        Stamp.write(telegram, header.length, tag, flowIndex, number);
        for (int i = Stamp.BYTES; i < size; i++) telegram[header.length + i] = Body.Filler.letter(number, i);
        return Bytes.wrap(telegram);
    }

    /**
     * The switch may rewrite a tracking record, so such a telegram is recognised by its stamp and not checked further.
     */
    boolean isIntact(Bytes telegram, Stamp stamp) {
        if (!(flow.body() instanceof Body.Filler filler)) return true;
        int size = filler.sizeOf(stamp.number());
        if (telegram.size() - stamp.at() != size) return false;
        for (int i = Stamp.BYTES; i < size; i++) {
            if (telegram.at(stamp.at() + i) != Body.Filler.letter(stamp.number(), i)) return false;
        }
        return true;
    }

    private byte[] header(int destination) {
        if (!(flow.routing() instanceof Flow.ByHeader routing)) return NO_HEADER;
        byte[] header = destination < headers.length ? headers[destination] : null;
        if (header != null) return header;
        header = HeaderCodec.encode(new Address(flow.destinations().get(destination), routing.gateway()))
                .toArray();
        if (destination < headers.length) headers[destination] = header;
        return header;
    }

    /** The units start on a grid east of Cape Town, 100 m apart, and go 100 m south with each report. */
    private String trackingRecord(int number) {
        Instant now = clock.instant();
        if (now.getEpochSecond() != second) {
            second = now.getEpochSecond();
            dateAndTime = TrackingRecord.dateAndTime(now);
        }
        int unit = number % flow.senders().count();
        int south = (unit / GRID + number / flow.senders().count()) % GRID;
        return (unit + 1) + ",1," + dateAndTime + ",-33." + thousandths(south) + ",19." + thousandths(unit % GRID)
                + ",49.0,N,";
    }

    private static String thousandths(int count) {
        return Integer.toString(GRID + count).substring(1) + "00";
    }
}
