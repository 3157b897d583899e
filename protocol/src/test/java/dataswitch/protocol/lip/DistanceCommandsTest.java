package dataswitch.protocol.lip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.air.ControlChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected bytes were put together by hand from the field tables. */
class DistanceCommandsTest {
    @Test
    void theCommandsHaveTheirBytes() {
        assertThat(LipControl.reportEveryMetres(200, false).toHex()).isEqualTo("58E6841408");
        assertThat(LipControl.reportEveryMetres(150, true).toHex()).isEqualTo("59E6841408");
        assertThat(LipControl.stopReportingByDistance().toHex()).isEqualTo("5CA13820");
        assertThat(LipControl.minInterval(10).toHex()).isEqualTo("540180");
        assertThat(LipControl.minInterval(9999).toHex()).isEqualTo("543B80");
    }

    @ParameterizedTest
    @CsvSource({"1, 100, 100", "250, 200, 300", "10000, 10000, 10000", "10200, 10000, 10500", "99999, 24000, 24000"})
    void aDistanceIsRoundedToAStep(int metres, int atMost, int atLeast) {
        assertThat(LipControl.distanceAtMost(metres)).isEqualTo(atMost);
        assertThat(LipControl.distanceAtLeast(metres)).isEqualTo(atLeast);
    }

    @ParameterizedTest
    @CsvSource({"5A0180, ACCEPTED", "5A3380, ACCEPTED", "5A3580, REFUSED", "5A0D80, ", "5A01, ", "58E6841408, "})
    void anAnswerIsRead(String hex, TriggerAnswer answer) {
        assertThat(TriggerAnswer.of(Bytes.hex(hex)).orElse(null)).isEqualTo(answer);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 6.67, 17.5, 40})
    void theInvertedCurveGivesTheLoadThatTheCurveWasGiven(double offered) {
        double success = ControlChannel.SHORT_REPORTS.throughput(offered) / offered;
        assertThat(ControlChannel.SHORT_REPORTS.messagesAtSuccess(success, 1)).isCloseTo(offered, within(1e-6));
    }
}
