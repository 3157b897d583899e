package dataswitch.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressCodecTest {
    @ParameterizedTest
    @CsvSource({
        "UDP, 192.0.2.7,       00070200C064",
        "UDP, 2001:db8::1,     0100000000B80D0120010000000000000064",
        "SDS, 7034,            02FFFFFFFF7A1B000064",
        "SMS, 40404,           0334303430B464",
        "SBD, 300234010000010, 043330303233343031303030303031B064",
        "EMAIL, a@b.c,         056140622EE364"
    })
    void everyKindOfAddressKeepsItsReleasedBytes(Service service, String subscriber, String hex) {
        Address address = new Address(service.subscriber(Bytes.utf8(subscriber)), 100);
        Output out = new Output(64);

        AddressCodec.write(out, address);

        assertThat(Bytes.wrap(out.toBytes()).toHex()).isEqualTo(hex);
        assertThat(AddressCodec.read(new Input(Bytes.hex(hex).toArray()))).isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(strings = {"7F64", "0561E264", "038064"})
    void anUnknownKindOrAnInvalidAddressIsRefused(String hex) {
        assertThatThrownBy(() -> AddressCodec.read(new Input(Bytes.hex(hex).toArray())))
                .isInstanceOf(KryoException.class);
    }
}
