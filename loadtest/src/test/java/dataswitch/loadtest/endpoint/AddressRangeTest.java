package dataswitch.loadtest.endpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AddressRangeTest {
    @ParameterizedTest
    @EnumSource(Service.class)
    void everyAddressIsFoundAgainFromItsText(Service service) {
        AddressRange range = new AddressRange(AddressRange.firstSender(service), 1_000_000);
        for (int index : new int[] {0, 9, 255, 999_999}) {
            assertThat(range.indexOf(
                            service.subscriber(Bytes.utf8(range.get(index).toString()))))
                    .isEqualTo(index);
        }
        assertThat(range.indexOf(AddressRange.firstDestination(service))).isNegative();
    }

    @Test
    void aRangeNeedsEnoughAddresses() {
        assertThatThrownBy(() -> new AddressRange(TetraAddress.of(16_777_210), 10))
                .hasMessageContaining("not 10 addresses");
        assertThatThrownBy(() -> new AddressRange(new Mailbox("ann", "load.example"), 2))
                .hasMessageContaining("not 2 addresses");
        assertThatThrownBy(() -> new AddressRange(new Msisdn("98"), 3)).hasMessageContaining("not 3 addresses");
    }

    @Test
    void aRangeThatStartsOnLoopbackMayEndBeyondIt() {
        IpAddress first = IpAddress.parse("127.255.255.250").orElseThrow();
        assertThat(new AddressRange(first, 5).staysOnThisMachine()).isTrue();
        assertThat(new AddressRange(first, 50).staysOnThisMachine()).isFalse();
    }

    @Test
    void noAddressEndsIn255() {
        AddressRange range = new AddressRange(AddressRange.firstSender(Service.TCP), 300);
        assertThat(range.get(253)).hasToString("127.1.0.254");
        assertThat(range.get(254)).hasToString("127.1.1.0");
        assertThat(range.indexOf(IpAddress.parse("127.1.0.255").orElseThrow())).isNegative();
    }
}
