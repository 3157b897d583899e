package dataswitch.protocol.sms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmsReadingTest {
    private static final String SENDER = "0B917238214365F7";
    private static final String TIME = "62301001510000";

    private static void assertReads(List<Segment> parts, String text, @Nullable Repair repair) {
        assertThat(SmsText.of(parts).telegram().text(UTF_8)).isEqualTo(text);
        assertThat(SmsText.of(parts).repairs()).isEqualTo(repair == null ? Set.of() : Set.of(repair));
    }

    private static SmsPdu.Deliver deliver(String hex) {
        return (SmsPdu.Deliver) SmsCodec.decode(Bytes.hex(hex));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GSM    | 636166E9            | caf�   | REPLACED_CHARACTERS
            GSM    | 1BE941              | �A     | REPLACED_CHARACTERS
            GSM    | 1B41 1B1B 1B65      | A €    |
            ASCII  | 636166E9            | caf�   | REPLACED_CHARACTERS
            HEBREW | E0FF                | א�     | REPLACED_CHARACTERS
            UCS_2  | 0048006900          | Hi�    | REPLACED_CHARACTERS
            UCS_2  | 0048D83D            | H�     | REPLACED_CHARACTERS
            UCS_2  | D83D0048DE000069    | �H�i   | REPLACED_CHARACTERS
            UCS_2  | 0048D83D + DE000069 | H😀i   |
            UCS_2  | 004800 + 690021     | Hi!    |
            UCS_2  | 004800 + 00690021   | H�i!   | REPLACED_CHARACTERS
            GSM    | 351B + 65           | 5€     |
            """)
    void onlyWhatIsNoCharacterIsReplaced(Alphabet alphabet, String parts, String text, @Nullable Repair repair) {
        assertReads(
                Stream.of(parts.split("\\+", -1))
                        .map(hex -> Segment.read(alphabet, false, Bytes.hex(hex)))
                        .toList(),
                text,
                repair);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            03250101       59616E67076E201D696D6469 | Yangın şimdi |
            03240101       1B531B691B65             | Şı€          |
            03240102       611B696E                 | aín          |
            03250102       07                       | ì            |
            06250103240103 7B041B05                 | ãêê          |
            06250104240104 151B19                   | ক০           |
            06250105240105 151B1C                   | ક૦           |
            06250106240106 2F424C5F2759             | नमस्ते          |
            06250107240107 241B3C                   | ಡ[           |
            06250108240108 152E1B1C                 | ക.൦          |
            06250109240109 151B1C                   | କ୦           |
            0625010A24010A 151B1C                   | ਕ੦           |
            0625010B24010B 151B1C                   | க௦           |
            0625010C24010C 151B1C1B65               | క౦€          |
            0625010D24010D 001B1C                   | ا۰           |
            03250104       0C31                     | �1           | REPLACED_CHARACTERS
            0325010E       4869                     | Hi           | GUESSED_CHARSET
            """)
    void theHeaderNamesTheLanguageTables(String userData, String text, @Nullable Repair repair) {
        assertReads(List.of(Segment.read(Alphabet.GSM, true, Bytes.hex(userData))), text, repair);
    }

    @Test
    void eachPartHasItsOwnTables() {
        assertReads(
                List.of(
                        Segment.read(Alphabet.GSM, true, Bytes.hex("03250101 07")),
                        Segment.read(Alphabet.GSM, false, Bytes.hex("07"))),
                "ıì",
                null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            an element overruns     | 08 0003070201 050400 4869 | true
            a stray byte            | 06 0003070201 70 4869     | true
            an element's wrong size | 08 0003070201 050100 4869 | true
            part 3 of 2             | 05 0003070203 4869        | false
            no header at all        | 4869                      | false
            """)
    void aDamagedHeaderLosesOnlyItsDamagedElement(String damage, String userData, boolean isPart) {
        Segment read = Segment.read(Alphabet.GSM, true, Bytes.hex(userData));
        assertReads(List.of(read), "Hi", Repair.SKIPPED_PART);
        assertThat(read.header().part())
                .as(damage)
                .isEqualTo(isPart ? Optional.of(new UserHeader.Part(7, 2, 1)) : Optional.empty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            04 | 0C | 04D4F29C0E       | Test | GUESSED_CHARSET
            04 | 90 | 04D4F29C0E       | Test | GUESSED_CHARSET
            04 | 20 | 024869           | Hi   | GUESSED_CHARSET
            04 | C0 | 04D4F29C0E       | Test |
            07 | 00 | 04D4F29C0E       | Test |
            04 | 00 | 20D4F29C0E       | Test | SKIPPED_PART
            04 | 08 | 0800480069       | Hi   | SKIPPED_PART
            44 | 00 | 04D4F29C0EFFFFFF | Test | SKIPPED_PART
            """)
    void anOddPduIsReadAsFarAsItGoes(String first, String dcs, String data, String text, @Nullable Repair repair) {
        assertReads(
                List.of(deliver("00" + first + SENDER + "00" + dcs + TIME + data)
                        .content()),
                text,
                repair);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0DD0D637396C7EBB01   | Vodafon  |
            0ED0D637396C7EBB01   | Vodafon  | REPAIRED_ADDRESS
            0ED0D637396C7EBB1B   | Vodafon  | REPAIRED_ADDRESS
            0ED0D637396C7EBBCB   | Vodafone |
            08D0D4F29C0E         | Test     |
            05D0C2B01B           | Ban      | REPAIRED_ADDRESS
            """)
    void aSendersNameSurvivesARoundedLength(String address, String name, @Nullable Repair repair) {
        SmsPdu.Deliver message = deliver("0004" + address + "0000" + TIME + "04D4F29C0E");
        assertThat(message.source().text()).isEqualTo(name);
        assertReads(List.of(message.content()), "Test", repair);
    }
}
