package dataswitch.loadtest.load;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OrderCheckTest {
    @Test
    void onlyTheSameSenderToTheSameDestinationCanOvertake() {
        OrderCheck check = new OrderCheck(2, 2);
        check.wasOvertaken(4, 0);

        assertThat(check.wasOvertaken(1, 0)).as("another sender").isFalse();
        assertThat(check.wasOvertaken(0, 1)).as("another destination").isFalse();
        assertThat(check.wasOvertaken(2, 0)).isTrue();
    }

    @Test
    void pairsThatShareASlotAreNotTakenForOne() {
        OrderCheck check = new OrderCheck(2, 1 << 20);
        check.wasOvertaken(4, 0);

        assertThat(check.wasOvertaken(1, 0)).isFalse();
    }
}
