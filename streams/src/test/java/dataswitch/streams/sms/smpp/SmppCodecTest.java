package dataswitch.streams.sms.smpp;

import static dataswitch.streams.sms.smpp.SmppFixture.delivery;
import static dataswitch.streams.sms.smpp.SmppFixture.settings;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Words;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmppCodecTest {
    private static final SmppCodec CODEC = new SmppCodec(settings(""));

    private static String repairs(Set<Repair> repairs) {
        return repairs.stream().map(Repair::toString).sorted().collect(joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0    | 0x00 | 4869             | 14030008 6162          | Hi   | skipped-part
            0    | 0x00 | 4869             | 14                     | Hi   | skipped-part
            0    | 0x00 | 4869             | 04240008 61            | Hi   | skipped-part
            0    | 0x00 | 4869             | 00060003010203 02040000 | Hi   | ''
            0    | 0x00 | ''               | 042400024869 1403      | Hi   | skipped-part
            0    | 0x00 | 4869             | 042400044869486F       | HiHo | ''
            0    | 0x00 | 2E               | 042400024869           | Hi   | skipped-part
            0x40 | 0x00 | 06050400010001   | 042400024869           | Hi   | ''
            0    | 0x00 | 4869             | 020E000102 020F000103  | Hi   | skipped-part
            0    | 0x05 | 467C4B5C         | ''                     | 日本 | ''
            0    | 0x0A | 1B2442467C1B2842 | ''                     | 日   | ''
            0    | 0x0E | C7D141           | ''                     | 한A  | ''
            0    | 0x0E | 41C7             | ''                     | A�   | replaced-characters
            0    | 0x09 | 00480069         | ''                     | Hi   | guessed-charset
            0    | 0x0F | 4869             | ''                     | Hi   | guessed-charset
            0    | 0x20 | 4869             | ''                     | Hi   | guessed-charset
            """)
    void anOddFieldDoesNotCostTheMessage(
            int esmClass, int coding, String data, String tlvs, String text, String repairs) {
        SmppCodec.Message message = CODEC.message(delivery(esmClass, coding, Bytes.hex(data), tlvs), List.of());
        assertThat(message.content().alphabet().telegram(message.content().units()))
                .isEqualTo(Bytes.utf8(text));
        assertThat(repairs(message.content().repairs())).isEqualTo(repairs);
    }

    @Test
    void aCutPayloadIsRefused() {
        assertThatThrownBy(() -> CODEC.message(delivery(0, 0, Bytes.EMPTY, "04240008 4869"), List.of()))
                .hasMessage("its message_payload is cut short");
    }

    @Test
    void partsAreNumberedInTlvsOfAnyWidth() {
        Delivery part = delivery(0, 0, Bytes.utf8("x"), "020C000107 020E00020003 020F000400000002");
        assertThat(CODEC.message(part, List.of()).content().header().part()).contains(new UserHeader.Part(7, 3, 2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1  | 2 | 2025550100     | 12025550100  | 12025550100  | ''
            1  | 0 | 2025550100     | 12025550100  | 12025550100  | ''
            1  | 2 | 2025550100     | 2025550100   | 2025550100   | ''
            1  | 1 | +12025550100   | 2025550100   | 2025550100   | ''
            27 | 1 | 2740404        | 40404        | 40404        | ''
            27 | 2 | 0831234567     | 27831234567  | 27831234567  | ''
            27 | 0 | 140404         | 40404        | 140404       | ''
            '' | 2 | 07700900123    | 447700900123 | 447700900123 | repaired-address
            '' | 1 | 7700900123     | 447700900123 | 7700900123   | ''
            '' | 0 | 404            | 40404        | 404          | ''
            """)
    void theCalledNumberIsFoundWithOrWithoutItsCountryCode(
            String code, int ton, String written, String own, String called, String repair) {
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        assertThat(new SmppNumbers(code).called(new Delivery.Party(ton, written), List.of(new Msisdn(own)), repairs))
                .hasToString(called);
        assertThat(repairs(repairs)).isEqualTo(repair);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | 831234567                | 27831234567          | false
            1 | +27 (0)83 123-4567       | 27831234567          | true
            5 | 1-800                    | 1-800                | false
            0 | ''                       | unknown              | true
            1 | 123456789012345678901234 | 1234567890123456789_ | true
            """)
    void everySenderGetsAnAddress(int ton, String written, String sender, boolean isRepaired) {
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        assertThat(new SmppNumbers("27").calling(new Delivery.Party(ton, written), repairs))
                .hasToString(sender);
        assertThat(repairs.contains(Repair.REPAIRED_ADDRESS)).isEqualTo(isRepaired);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0x04 | id:7 stat:ACKED                 | ''                       | 7 ACKED interim
            0x04 | id:7 stat:BUFFERD               | ''                       | 7 BUFFERD interim
            0x04 | id:7 stat:ACCEPTD               | ''                       | 7 ACCEPTD interim
            0x04 | id:7 stat:DELIVERING            | ''                       | 7 DELIVERING interim
            0x04 | id:7 stat:DELIVERY_FAILED       | ''                       | 7 DELIVERY_FAILED failed
            0x04 | id:7 stat:BLOCKED               | ''                       | 7 BLOCKED failed
            0x20 | id:7 stat:BLOCKED               | ''                       | 7 BLOCKED interim
            0x20 | id:7 stat:EXPIRED               | ''                       | 7 EXPIRED failed
            0x08 | msgid:7 Status:delivered        | ''                       | 7 DELIVERED delivered
            0x04 | id:7 stat:2                     | ''                       | 7 DELIVRD delivered
            0x04 | id:7 text:stat:DELIVRD          | ''                       | 7  interim
            0x04 | id:7 stat:DELIVRD               | 001E000100 0427000100    | 7 DELIVRD delivered
            0x04 | id:7 stat:ACKED                 | 0427000107               | 7 ACKED interim
            0x04 | id:7 stat:DELIVRD               | 0427000105 1403          | 7 UNDELIV failed
            0x00 | ''                              | 001E00023700 042700020002 | 7 DELIVRD delivered
            0x00 | ''                              | 001E000137 0427000101    | 7 ENROUTE interim
            0x10 | id:7 stat:DELIVRD               | 001E000137               | 7 DELIVRD delivered
            0x00 | id:7 stat:DELIVRD               | ''                       | 7 DELIVRD delivered if awaited
            0x00 | status: OK                      | 001E000137               | 7 OK failed if awaited
            0x00 | Gate open                       | 001E000137 0427000101    | 7 ENROUTE interim if awaited
            0x00 | Gate open                       | 001E000137               | message
            0x10 | On my way                       | ''                       | message
            """)
    void aReceiptIsReadHoweverItIsMarked(int esmClass, String text, String tlvs, String verdict) {
        assertThat(verdict(CODEC, delivery(esmClass, 0, Bytes.utf8(text), tlvs)))
                .isEqualTo(verdict);
        assertThat(verdict(CODEC, delivery(esmClass, 8, Alphabet.UCS_2.units(text), tlvs)))
                .isEqualTo(verdict);
        assertThat(verdict(CODEC, delivery(esmClass, 8, Bytes.utf8(text), tlvs)))
                .isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            delivered-states=acceptd | id:7 stat:ACCEPTD  | ''         | 7 ACCEPTD delivered
            interim-states=UNKNOWN   | id:7               | 0427000107 | 7 UNKNOWN interim
            interim-states=HELD      | id:7 stat:HELD     | 0427000105 | 7 HELD interim
            failed-states=SENT       | id:7 stat:SENT     | ''         | 7 SENT failed
            receipt-ids=decimal              | id:16 stat:DELIVRD | ''         | 10 DELIVRD delivered
            receipt-ids=hex                  | id:10 stat:DELIVRD | ''         | 16 DELIVRD delivered
            """)
    void theUserCanSayWhatAProvidersReceiptsMean(String setting, String text, String tlvs, String verdict) {
        assertThat(verdict(new SmppCodec(settings(setting)), delivery(4, 0, Bytes.utf8(text), tlvs)))
                .isEqualTo(verdict);
    }

    @Test
    void aCentreThatPacksItsTextsMayPackItsReceiptsOrNot() {
        SmppCodec codec = new SmppCodec(settings("default-alphabet=gsm-packed"));
        Bytes text = Bytes.utf8("id:7 stat:DELIVRD err:0");
        assertThat(verdict(codec, delivery(4, 0, Gsm7.pack(text), ""))).isEqualTo("7 DELIVRD delivered");
        assertThat(verdict(codec, delivery(4, 0, text, ""))).isEqualTo("7 DELIVRD delivered");
    }

    private static String verdict(SmppCodec codec, Delivery delivery) {
        SmppReceipt receipt = codec.receipt(delivery);
        if (receipt == null) return "message";
        return receipt.quoted().id() + " " + receipt.state() + " " + Words.of(receipt.verdict())
                + (receipt.isMarked() ? "" : " if awaited");
    }

    @ParameterizedTest
    @CsvSource({
        "plus, 27831234567, 0101, +27831234567",
        "national, 27831234567, 0201, 831234567",
        "leading-zero, 27831234567, 0001, 0831234567",
        "national, 447700900123, 0101, 447700900123",
        "plus, 40404, 0000, 40404"
    })
    void theDestinationIsWrittenAsTheProviderWants(String format, String to, String type, String written) {
        SubmitEncoder encoder =
                new SubmitEncoder(settings("country-code=27 source-ton=3 destination-format=" + format));
        Segment text = Segment.ofText("x", Alphabet.GSM, Optional.empty());
        assertThat(encoder.encode(Optional.of(new Msisdn("Fire")), new Msisdn(to), text, false)
                        .toHex())
                .startsWith("00" + "0500" + Bytes.utf8("Fire\0").toHex() + type
                        + Bytes.utf8(written + "\0").toHex());
    }
}
