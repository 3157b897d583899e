package dataswitch.protocol.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodecsTest {
    @ParameterizedTest
    @CsvSource({
        "PT0S,0", "PT1S,1", "PT60S,6", "PT61S,7", "PT5M,10", "PT1H,16", "PT2H,17", "PT7H,22", "P1D,24", "P12D,30",
        "P13D,31"
    })
    void aValidityIsRoundedUp(Duration wanted, int code) {
        assertThat(Validity.code(wanted)).isEqualTo(code);
    }

    @ParameterizedTest
    @ValueSource(strings = {"5007", "51010203", "52010203418001", "53031230", "57"})
    void everyKindOfForwardBlockIsSkipped(String block) {
        assertThat(((SdsMessage.Transfer) SdsCodec.decode(SdsType.TYPE_4, Bytes.hex("C00101" + block + "AB")))
                        .payload())
                .isEqualTo(Bytes.hex("AB"));
    }

    @Property(seed = "1", tries = 20_000)
    void noBytesMakeACodecThrow(@ForAll @Size(max = 24) List<@From("likelyBytes") Integer> values) {
        Bytes bytes = Bytes.of(values.stream().mapToInt(Integer::intValue).toArray());
        assertThat(SdrCodec.decode(Bytes.of(0, 0).concat(bytes))).isNotNull();
        if (!(SdsCodec.decode(SdsType.TYPE_4, bytes) instanceof SdsMessage.Data data)) return;
        Part.ofConcatenatedSds(data.payload());
        TextPayload text = TextPayload.decode(data, true);
        if (text != null) TextPayload.join(List.of(text), Gsm7.Packing.HIGH_BIT_FIRST);
        assertThat(bytes.toHex()).endsWith(data.payload().toHex());
    }

    @Provide
    Arbitrary<Integer> likelyBytes() {
        return Arbitraries.oneOf(
                Arbitraries.integers().between(0, 8),
                Arbitraries.of(0x8A, 0x81, 0x1A),
                Arbitraries.integers().between(0, 255));
    }

    @Property(seed = "1", tries = 5000)
    void noLineMakesTheParserThrow(
            @ForAll @IntRange(max = 6) int name,
            @ForAll @Chars({'0', '1', '2', '5', '9', ',', '(', '-', ')', ' '}) String arguments) {
        assertThat(PeiParser.parse(
                        List.of("+CTSDSR: 12,", "+CMT: ", "+CMGS: ", "+CNUMF: 6,", "+CTDCT: 2,", "+CME ERROR: ", "")
                                        .get(name)
                                + arguments))
                .isNotNull();
    }

    @ParameterizedTest
    @CsvSource({
        "0007034, 7034",
        "262100101234567, 262100101234567",
        "02620100101234567, 262100101234567",
        "09011638300010001, 09011638300010001"
    })
    void anAddressHasOneSpelling(String written, String spelled) {
        assertThat(TetraAddress.parse(written)).hasToString(spelled);
    }

    @ParameterizedTest
    @CsvSource({
        "70*, 7000-7999, true",
        "70*, 7100-7999, false",
        "70*, *5, true",
        "*01, 7002-7100, false",
        "*01, 7002-7101, true",
        "*01, *101, true",
        "*01, *11, false",
        "7034, 7*, true",
        "262100100007034, 2*, false"
    })
    void patternsKnowWhetherTheyOverlap(String one, String other, boolean overlap) {
        assertThat(Service.SDS.pattern(one).overlaps(Service.SDS.pattern(other)))
                .isEqualTo(overlap);
        assertThat(Service.SDS.pattern(other).overlaps(Service.SDS.pattern(one)))
                .isEqualTo(overlap);
    }
}
