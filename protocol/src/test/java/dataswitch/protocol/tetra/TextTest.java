package dataswitch.protocol.tetra;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.tetra.format.SdsFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
    @ParameterizedTest
    @CsvSource({
        "1,E9,é",
        "2,B9,š",
        "3,A1,Ħ",
        "4,A2,ĸ",
        "5,B6,Ж",
        "6,C7,ا",
        "7,D9,Ω",
        "8,E0,א",
        "9,F0,ğ",
        "10,BF,ŋ",
        "11,E0,ą",
        "12,F0,ŵ",
        "13,A4,€",
        "14,9E,₧",
        "15,80,Α",
        "16,9E,×",
        "17,9D,Ł",
        "18,80,ђ",
        "19,98,İ",
        "20,84,ã",
        "21,8B,Ð",
        "22,84,Â",
        "23,AF,¤",
        "24,80,А",
        "25,86,Ά",
        "26,03A9,Ω",
        "27,02FF,ẲỮ"
    })
    void everyCodingReadsAndWritesItsOwnLetters(int coding, String hex, String text) {
        assertThat(TextCoding.decode(coding, Bytes.hex(hex), Gsm7.Packing.LOW_BIT_FIRST))
                .isEqualTo(text);
        assertThat(TextCoding.encode(coding, text)).isEqualTo(Bytes.hex(hex));
    }

    @ParameterizedTest
    @CsvSource({
        "LOW_BIT_FIRST,E8329BFD4697D9EC37,hellohello",
        "LOW_BIT_FIRST,31D98C56B3DD00,1234567",
        "LOW_BIT_FIRST,9B32,€",
        "HIGH_BIT_FIRST,8308,AB"
    })
    void sevenBitTextIsReadInEitherPacking(Gsm7.Packing packing, String hex, String text) {
        assertThat(TextCoding.decode(0, Bytes.hex(hex), packing)).isEqualTo(text);
    }

    @Test
    void aTimestampIsInUtc() {
        TextFormat format = new TextFormat(
                OptionalInt.empty(), true, OptionalInt.empty(), false, new TextFormat.Limits(140, 1000, 1000));
        assertThat(((SdsFormat.Payloads) format.compose(Bytes.utf8("A"), 0, Instant.parse("2026-04-11T10:15:59Z")))
                        .all())
                .map(Bytes::toHex)
                .containsExactly("81445A8F41");
    }

    @Property(seed = "1")
    void eachPartFitsAndCanBeDecodedAlone(
            @ForAll @Size(max = 250) List<@IntRange(max = 3) Integer> letters,
            @ForAll @IntRange(min = 32, max = 140) int payloadBytes,
            @ForAll boolean timestamped) {
        String text = letters.stream().map(List.of("a", "é", "Ω", "🚑")::get).collect(joining());
        TextFormat format = new TextFormat(
                OptionalInt.empty(),
                timestamped,
                OptionalInt.of(138),
                true,
                new TextFormat.Limits(payloadBytes, 1000, 1000));
        StringBuilder joined = new StringBuilder();
        for (Bytes payload : ((SdsFormat.Payloads) format.compose(Bytes.utf8(text), 7, Instant.EPOCH)).all()) {
            assertThat(payload.size()).isLessThanOrEqualTo(payloadBytes);
            joined.append(TextPayload.join(
                    List.of(TextPayload.decode(new SdsMessage.Plain(138, payload), true)), Gsm7.Packing.LOW_BIT_FIRST));
        }
        assertThat(joined).hasToString(text);
    }
}
