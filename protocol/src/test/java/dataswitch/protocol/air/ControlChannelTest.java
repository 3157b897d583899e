package dataswitch.protocol.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlChannelTest {
    @ParameterizedTest
    @CsvSource({
        "2.5, 2.318",
        "4.1667, 3.655",
        "5.8333, 4.823",
        "6.6667, 5.344",
        "10, 7.037",
        "13.3333, 8.183",
        "17.5, 9.033",
        "0, 0"
    })
    void itGivesThePublishedThroughput(double offered, double throughput) {
        assertThat(ControlChannel.SHORT_REPORTS.throughput(offered)).isCloseTo(throughput, within(0.006));
    }

    @ParameterizedTest
    @CsvSource({"2, 9.547", "1, 13.059"})
    void itGivesThePublishedPeaks(int halfSlots, double peak) {
        ControlChannel channel = new ControlChannel(halfSlots);
        assertThat(channel.peakThroughput()).isCloseTo(peak, within(0.001));
        assertThat(IntStream.range(0, 1000)
                        .mapToDouble(i -> channel.throughput(i / 10.0))
                        .max())
                .hasValueCloseTo(peak, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"84, 183, 2", "85, 184, 2", "86, 188, 3", "258, 360, 3", "259, 365, 5", "1152, 1270, 11"})
    void userBitsConvertToBitsOnAirAndHalfSlots(int userBits, int onAir, int halfSlots) {
        assertThat(ControlChannel.bitsOnAir(userBits)).isEqualTo(onAir);
        assertThat(ControlChannel.forUserData(userBits).halfSlotsPerMessage()).isEqualTo(halfSlots);
    }
}
