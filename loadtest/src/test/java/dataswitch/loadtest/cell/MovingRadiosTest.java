package dataswitch.loadtest.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Position;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MovingRadiosTest {
    private static final Position CENTRE = new Position(-33.9, 18.4);

    private final List<MovingRadios.Sent> sent = new ArrayList<>();
    private final MovingRadios radios = new MovingRadios(20, 10, 0.8, CENTRE, 1, sent::add);

    @Test
    void aSeedGivesTheSameReportsOfRadiosThatMove() {
        List<MovingRadios.Sent> again = new ArrayList<>();
        new MovingRadios(20, 10, 0.8, CENTRE, 1, again::add).advanceTo(100);
        for (int second = 1; second <= 100; second++) radios.advanceTo(second);

        assertThat(sent).hasSize(200).isEqualTo(again);
        assertThat(IntStream.range(0, 20)
                        .filter(i -> sent.get(i)
                                        .position()
                                        .metresTo(sent.get(180 + i).position())
                                > 200))
                .hasSizeGreaterThan(10);
    }

    @Test
    void aRadioObeysAnIntervalAndIsSilentWhileItIsOff() {
        radios.obey(0, LipControl.reportEvery(60));
        radios.setOn(1, false);
        radios.advanceTo(605);

        assertThat(sent).filteredOn(it -> it.radio() == 0).hasSize(10);
        assertThat(sent).noneMatch(it -> it.radio() == 1);
    }
}
