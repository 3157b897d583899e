package dataswitch.streams.sms;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.SmsText;
import dataswitch.protocol.sms.UserHeader;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StoredSegmentsTest {
    @Test
    void aPlainPartKeepsTheReleasedForm() {
        Segment part = new Segment(Alphabet.GSM, UserHeader.NONE, Bytes.utf8("a, b"));
        assertThat(StoredSegments.FORMAT.encode().apply(part)).isEqualTo(Bytes.utf8("GSM a, b"));
        assertThat(StoredSegments.FORMAT.decode().apply(Bytes.utf8("GSM a, b"))).isEqualTo(part);
    }

    @Test
    void tablesAndRepairsSurviveTheDisk() {
        Segment part = Segment.read(Alphabet.GSM, true, Bytes.hex("07 250101 240102 70 071B69"));
        Segment read = StoredSegments.FORMAT
                .decode()
                .apply(StoredSegments.FORMAT.encode().apply(part));
        assertThat(SmsText.of(List.of(read))).isEqualTo(new SmsText(Bytes.utf8("ıí"), Set.of(Repair.SKIPPED_PART)));
    }
}
