package dataswitch.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 192.0.2.1",
        "::ffff:192.0.2.1, 192.0.2.1",
        "[2001:DB8:0:0:1:0:0:1], 2001:db8::1:0:0:1",
        "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "0::0, ::",
        "1::, 1::"
    })
    void anAddressHasOneSpelling(String written, String spelled) {
        assertThat(IpAddress.parse(written).orElseThrow()).hasToString(spelled);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "7034",
                "1.2.3",
                "1.2.3.4.5",
                "1.2.3.256",
                "1.2.3.04",
                "1..2.3",
                ":::",
                "1::2::3",
                "1:2:3:4:5:6:7",
                "12345::",
                "fe80::1%eth0",
                "localhost"
            })
    void anythingElseIsNoAddress(String written) {
        assertThat(IpAddress.parse(written)).isEmpty();
    }

    @Property(seed = "1")
    void theJdkReadsWhatWeWrite(@ForAll long high, @ForAll long low) throws UnknownHostException {
        IpAddress address = new IpAddress(high, low);
        assertThat(InetAddress.getByName(address.toString())).isEqualTo(address.toInetAddress());
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0/25, 192.0.2.127, 192.0.2.128",
        "192.0.2.5-192.0.2.9, 192.0.2.9, 192.0.2.4",
        "192.0.*, 192.0.255.1, 192.1.0.0",
        "0.0.0.0/0, 255.0.0.1, ::1",
        "::/0, ffff::1, 192.0.2.1",
        "2001:db8::/32, 2001:db8:ffff::, 2001:db9::"
    })
    void aPatternEndsWhereItSays(String pattern, String inside, String outside) {
        SubscriberSet set = new SubscriberSet(List.of(Service.UDP.pattern(pattern)));
        assertThat(set.contains(IpAddress.parse(inside).orElseThrow())).isTrue();
        assertThat(set.contains(IpAddress.parse(outside).orElseThrow())).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.7/24, starts at 192.0.2.0",
        "192.0.2.0/33, from 0 to 32",
        "192.0.2.9-192.0.2.1, ends before",
        "192.0.2.1*, whole octets",
        "192.000.002.001, leading zeros"
    })
    void aFaultyPatternIsExplained(String pattern, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Service.UDP.pattern(pattern))
                .withMessageContaining(message);
    }
}
