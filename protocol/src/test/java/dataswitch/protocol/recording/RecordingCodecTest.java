package dataswitch.protocol.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.Imei;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecordingCodecTest {
    /** A file of version 1. Every later release must read it, so it is never edited. */
    private static final Bytes GOLDEN = Bytes.hex("""
            89445352 0D0A1A0A 0001
            00000023 7B8A36ED 17979CFE3D85CD150119009C40093139322E302E322E373C37303334203133313E6869 2A62B57F
            0000001B C1B02793 17979CFE3D85CD1602FFFFFFFF0B323030313A6462383A3A3100FF C61FEE45
            00000012 B902FC5F 17979CFE3D85CD1703008300000437303334 370CD652
            0000001A 33DBA490 17979CFE3D85CD1804006400000B323738333132333435363761 DD58FBD8
            0000001E F441338F 17979CFE3D85CD1905012C00000F33303032333430313030303030313062 7AF12223
            0000001E F441338F 17979CFE3D85CD1A06001900000F61406465706F742E6578616D706C6563 008E68FE
            """);

    private static final long TIME = 1_700_000_000_123_456_789L;
    private static final List<Recorded> CONTENT = List.of(
            new Recorded(TIME, Service.UDP, 6400, ip("192.0.2.7"), 40_000, Bytes.utf8("<7034 131>hi")),
            new Recorded(TIME + 1, Service.TCP, 65_535, ip("2001:db8::1"), 65_535, Bytes.of(0, 255)),
            new Recorded(TIME + 2, Service.SDS, 131, TetraAddress.of(7034), 0, Bytes.EMPTY),
            new Recorded(TIME + 3, Service.SMS, 100, new Msisdn("27831234567"), 0, Bytes.utf8("a")),
            new Recorded(TIME + 4, Service.SBD, 300, new Imei("300234010000010"), 0, Bytes.utf8("b")),
            new Recorded(TIME + 5, Service.EMAIL, 25, new Mailbox("a", "depot.example"), 0, Bytes.utf8("c")));

    @Test
    void aFileOfVersionOneIsRead() {
        List<Recorded> read = new ArrayList<>();
        for (Bytes rest = GOLDEN.drop(10); !rest.isEmpty(); ) {
            int end = 8 + RecordingCodec.restLength(rest.slice(0, 8)).orElseThrow();
            read.add(RecordingCodec.decode(rest.slice(8, end)).orElseThrow());
            rest = rest.drop(end);
        }
        assertThat(read).isEqualTo(CONTENT);
    }

    @Test
    void everyServiceCanBeRecorded() {
        Recorded ofClient = new Recorded(TIME, Service.APP, 8000, new ClientName("desk"), 0, Bytes.utf8("d"));
        assertThat(RecordingCodec.decode(RecordingCodec.encode(ofClient).drop(8)))
                .contains(ofClient);
        assertThat(Stream.concat(CONTENT.stream(), Stream.of(ofClient)))
                .extracting(Recorded::service)
                .containsExactly(Service.values());
    }

    @Test
    void whatIsWrittenIsVersionOne() {
        Bytes written = CONTENT.stream().map(RecordingCodec::encode).reduce(RecordingCodec.FILE_HEADER, Bytes::concat);
        assertThat(written.toHex()).isEqualTo(GOLDEN.toHex());
    }

    @Test
    void everyFlippedBitIsNoticedInThePartThatItHit() {
        Bytes entry = RecordingCodec.encode(CONTENT.get(0));
        for (int bit = 0; bit < entry.size() * 8; bit++) {
            byte[] bytes = entry.toArray();
            bytes[bit / 8] ^= (byte) (1 << bit % 8);
            if (bit < 64) {
                assertThat(RecordingCodec.restLength(Bytes.wrap(bytes).slice(0, 8)))
                        .isEmpty();
            } else assertThat(RecordingCodec.decode(Bytes.wrap(bytes).drop(8))).isEmpty();
        }
    }

    @Test
    void theZerosThatAPowerCutLeavesAreNoEntry() {
        assertThat(RecordingCodec.restLength(Bytes.wrap(new byte[8]))).isEmpty();
    }

    private static IpAddress ip(String text) {
        return IpAddress.parse(text).orElseThrow();
    }
}
