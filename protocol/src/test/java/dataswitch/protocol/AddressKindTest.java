package dataswitch.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressKindTest {
    @ParameterizedTest
    @CsvSource({
        "ip:192.0.2.7, IP",
        "ip:2001:db8::1, IP",
        "tetra:7034, TETRA",
        "sms:0027831234567, MSISDN",
        "sbd:300234010000010, IMEI",
        "mail:ann@depot.example, MAILBOX"
    })
    void aPrefixedAddressReadsBackUnchanged(String text, AddressKind kind) {
        Subscriber subscriber = AddressKind.parsePrefixed(text);

        assertThat(AddressKind.of(subscriber)).isEqualTo(kind);
        assertThat(AddressKind.prefixed(subscriber)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "7034", "pager:7034", "sbd:1"})
    void anUnknownPrefixOrAnInvalidAddressReadsAsNull(String text) {
        assertThat(AddressKind.parsePrefixed(text)).isNull();
    }

    @Test
    void everyKindHasItsOwnCode() {
        assertThat(AddressKind.values()).allMatch(kind -> AddressKind.ofCode(kind.code()) == kind);
        assertThat(AddressKind.ofCode(AddressKind.IPV6_CODE)).isEqualTo(AddressKind.IP);
    }
}
