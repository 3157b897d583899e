package dataswitch.loadtest.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressMapperTest {
    @ParameterizedTest
    @CsvSource({
        "<192.0.2.7 6400>x, <127.1.0.1 6400>x",
        "<2001:db8::7 06400>x, <127.1.0.1 6400>x",
        "<::1 6400>x, <127.1.0.1 6400>x",
        "<127.0.0.2 6400>x, <127.0.0.2 6400>x",
        "<7034 131>x, <1000001 131>x",
        "<655000100007034 131>x, <1000001 131>x",
        "<+27831234567 101>x, <99910000001 101>x",
        "<40404 100>x, <99910000001 100>x",
        "<300234010000010 300>x, <999000100000001 300>x",
        "<Chief@depot.example 25>x, <unit10000001@load.example 25>x",
        "<xml a='1'>, <xml a='1'>",
        "<depot.example 6400>x,"
    })
    void noHeaderKeepsAnAddressThatCouldBeReal(String telegram, String played) {
        assertThat(new AddressMapper(List.of(), Map.of(100, Service.SMS)).rewrite(Bytes.utf8(telegram), 0))
                .isEqualTo(played == null ? null : Bytes.utf8(played));
    }

    @Test
    void anAddressHasOneUniqueStandInAsASenderAndInHeaders() {
        AddressMapper addressMapper = addressMapper("udp 192.0.2.0/28=127.1.0.3");
        Set<Subscriber> given = new HashSet<>();
        for (int fleet = 0; fleet < 3; fleet++) {
            for (int i = 0; i < 40; i++) {
                for (IpAddress address : List.of(IpAddress.v4(0xC0000200 + i), IpAddress.v4(0x7F010000 + i))) {
                    Subscriber standIn = addressMapper.of(address, Service.TCP, fleet);
                    assertThat(given.add(standIn)).isTrue();
                    assertThat(addressMapper.rewrite(Bytes.utf8("<" + address + " 1>"), fleet))
                            .isEqualTo(Bytes.utf8("<" + standIn + " 1>"));
                }
            }
        }
    }

    @Test
    void theStandInOfASingleMappedAddressIsReservedAndSharedByAllFleets() {
        AddressMapper addressMapper = addressMapper("sds 1=7001", "sds *=7000");
        assertThat(Stream.of(
                        addressMapper.of(TetraAddress.of(5), Service.SDS, 0),
                        addressMapper.of(TetraAddress.of(5), Service.SDS, 1),
                        addressMapper.of(TetraAddress.of(1), Service.SDS, 0),
                        addressMapper.of(TetraAddress.of(1), Service.SDS, 1)))
                .map(String::valueOf)
                .containsExactly("7000", "7002", "7001", "7001");
    }

    @Test
    void aRangeThatIsMappedOntoItselfKeepsItsNumbersInTheFirstFleet() {
        AddressMapper addressMapper = addressMapper("sds 7000-7999=7000", "udp 127.0.1.0/24=127.0.1.1");

        assertThat(addressMapper.of(TetraAddress.of(7034), Service.SDS, 0)).hasToString("7034");
        assertThat(addressMapper.of(TetraAddress.of(7000), Service.SDS, 0)).hasToString("7000");
        assertThat(addressMapper.of(TetraAddress.of(7034), Service.SDS, 1)).hasToString("7001");
        assertThat(addressMapper.of(IpAddress.v4(0x7F00_0109), Service.UDP, 0)).hasToString("127.0.1.9");
    }

    @ParameterizedTest
    @CsvSource({
        "<7034 131>x, <7034 131>x",
        "<a@depot.example 25>x, <a@depot.example 25>x",
        "<192.0.2.7 1>x, <127.1.0.1 1>x"
    })
    void keepingNumbersKeepsNoIpAddress(String telegram, String played) {
        assertThat(new AddressMapper(List.of(), Map.of(), true).rewrite(Bytes.utf8(telegram), 0))
                .isEqualTo(Bytes.utf8(played));
    }

    @Test
    void ipStandInsNeverLeaveLoopback() {
        assertThatThrownBy(() -> AddressMapping.parse("udp *=192.0.2.1")).hasMessageContaining("127.0.0.0/8");
        AddressMapper addressMapper = addressMapper("udp *=127.255.255.255");
        assertThat(addressMapper.of(IpAddress.v4(1), Service.UDP, 0)).isNotNull();
        assertThat(addressMapper.of(IpAddress.v4(2), Service.UDP, 0)).isNull();
    }

    private static AddressMapper addressMapper(String... mappings) {
        return new AddressMapper(Stream.of(mappings).map(AddressMapping::parse).toList(), Map.of());
    }
}
