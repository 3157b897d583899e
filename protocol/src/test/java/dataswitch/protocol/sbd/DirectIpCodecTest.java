package dataswitch.protocol.sbd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectIpCodecTest {
    private static final String FIELDS = "00000001 333030323334303130303030303130 00 0007 0000 00000001";

    /** H stands for a sound header, G for its fields, and P for the payload "Hi". */
    private static DirectIp decode(String elements) {
        Bytes bytes = Bytes.hex(
                elements.replace("H", "01001C " + FIELDS).replace("G", FIELDS).replace("P", "0200024869"));
        return DirectIpCodec.decode(
                Bytes.of(1).concat(Bytes.bigEndian(bytes.size(), 2)).concat(bytes));
    }

    @ParameterizedTest
    @CsvSource({
        "H 7F000100 7F0000 P, false",
        "H 030007 0221D8CC12639C P, true",
        "H 03000B 02FFD8CC12639C00000004 P, true",
        "H 03000B 0221D8CC12639C00000004 03000B 0221D8CC12639C00000005 P, true",
        "H 03000C 0221D8CC12639C00000004 P, true",
        "H 7F0FFF 00 P, true",
        "H P 03000B 0221, true",
        "H P 00, true",
        "H P P, true",
        "H 020000 P, true",
        "H H P, true",
        "01001E G 0000 P, true"
    })
    void anOddElementDoesNotCostThePayload(String elements, boolean isRepair) {
        DirectIp.Mo session = (DirectIp.Mo) decode(elements);
        assertThat(session.payload()).isEqualTo(Bytes.utf8("Hi"));
        assertThat(session.momsn()).isEqualTo(7);
        assertThat(session.repairs()).isEqualTo(isRepair ? Set.of(Repair.SKIPPED_PART) : Set.of());
    }

    @ParameterizedTest
    @CsvSource({"H 0200034869, overruns", "H P 0200024E6F, comes twice", "0100020000 P, 28 bytes", "P, no header"})
    void aMessageWithoutOneWholeHeaderAndPayloadIsRefused(String elements, String cause) {
        assertThatThrownBy(() -> decode(elements)).hasMessageContaining(cause);
    }

    @Test
    void aConfirmationIsReadThoughStrayBytesFollowIt() {
        assertThat(decode("440019 00000001 333030323334303130303030303130 00000002 FFFB 00"))
                .isEqualTo(new DirectIp.MtConfirmation(1, "300234010000010", 2, -5));
    }
}
