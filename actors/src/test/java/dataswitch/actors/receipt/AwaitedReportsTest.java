package dataswitch.actors.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.journal.CopyState;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.streams.link.DeliveryStage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AwaitedReportsTest {
    private static final Address SENDER = new Address(new ClientName("cad"), 8000);
    private static final Address RADIO = new Address(TetraAddress.of(7001), 130);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final List<String> ends = new ArrayList<>();
    private final AwaitedReports awaited =
            new AwaitedReports(2, end -> ends.add(end.copyId().number() + " " + Words.of(end.state())));

    private static Telegram copy(int number) {
        return new Telegram(
                new TelegramId(1, 1),
                number,
                SENDER,
                RADIO,
                130,
                Bytes.EMPTY,
                Bytes.EMPTY,
                Precedence.ORDINARY,
                0,
                0,
                new ReceiptRequest(SENDER, "r"));
    }

    private void send(int number) {
        awaited.onPartSent(copy(number), MINUTE, 0);
        awaited.onDelivered(copy(number), CopyState.SENT);
    }

    @Test
    void aLateReportGivesNoSecondReceipt() {
        send(0);
        awaited.giveUp(MINUTE.toNanos(), false);
        assertThat(ends).isEmpty();

        awaited.giveUp(2 * MINUTE.toNanos(), false);
        awaited.onReported(copy(0).copyId(), RADIO.subscriber(), DeliveryStage.RECEIVED);

        assertThat(ends).containsExactly("0 unconfirmed");
    }

    @Test
    void beyondTheBoundTheOldestEndsAsUnconfirmed() {
        for (int number = 0; number < 3; number++) send(number);

        assertThat(ends).containsExactly("0 unconfirmed");
    }

    @Test
    void oneMemberOfAGroupCanConfirmButNotFail() {
        send(0);

        awaited.onReported(copy(0).copyId(), TetraAddress.of(7002), DeliveryStage.FAILED);
        awaited.onReported(copy(0).copyId(), TetraAddress.of(7003), DeliveryStage.RECEIVED);

        assertThat(ends).containsExactly("0 received");
    }
}
