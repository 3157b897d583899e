package dataswitch.actors.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.journal.CopyState;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.client.Clients;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.streams.Carriage;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AwaitedReportsTest {
    private static final Address SENDER = new Address(new ClientName("cad"), 8000);
    private static final Address RADIO = new Address(TetraAddress.of(7001), 130);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final List<String> ends = new ArrayList<>();
    private final AwaitedReports awaited = new AwaitedReports(2, this::record);

    private void record(CopyEnd end) {
        ends.add(end.copyId().number() + " " + Words.of(end.state()));
    }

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
        awaited.onPartSent(copy(number), new Carriage("radio", 1, MINUTE), 0);
        awaited.onDelivered(copy(number), CopyState.SENT);
    }

    /** A link sends a part or reports a stage. Between two tries it has given the copy back to its queue. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | a:part a:unconfirmed b:part left b:received                  | 0 received
            1 | a:part a:unconfirmed a:part left a:received                  | 0 received
            1 | a:part a:unconfirmed b:part left b:unconfirmed               | 0 unconfirmed
            1 | a:part a:unconfirmed a:part left                             | 0 unconfirmed
            1 | a:part b:part left a:unconfirmed b:received                  | 0 received
            1 | a:part a:part left a:unconfirmed a:received                  | 0 received
            1 | a:part b:part left a:failed b:received                       | 0 received
            1 | a:part b:part left b:failed                                  | 0 failed
            1 | a:part a:received b:part left                                | 0 received
            1 | a:part b:part left a:received                                | 0 received
            2 | a:part a:failed b:part b:part left b:received                | 0 received
            2 | a:part a:failed a:part a:part left a:received                | 0 received
            2 | a:part a:part a:failed a:part left                           | 0 failed
            2 | a:part a:failed a:part left                                  | 0 failed
            """)
    void aCopyThatIsSentAgainIsJudgedByItsLastTry(int parts, String events, String end) {
        CopyEndListener listener = new CopyEndListener(this::record, () -> Clients.NONE, () -> 0);
        for (String event : events.split(" ", -1)) {
            String link = event.substring(0, 1);
            if (event.equals("left")) {
                listener.onDelivered(copy(0), 0);
            } else if (event.endsWith("part")) {
                listener.onPartSent(copy(0), new Carriage(link, parts, MINUTE));
            } else {
                DeliveryStage stage = DeliveryStage.valueOf(event.substring(2).toUpperCase(Locale.ROOT));
                listener.onReported(
                        130, link, new DeliveryReport(copy(0).copyId(), SENDER, RADIO.subscriber(), stage, "-", "-"));
            }
        }
        listener.giveUp(true);

        assertThat(ends).containsExactly(end);
    }

    @Test
    void aLateReportGivesNoSecondReceipt() {
        send(0);
        awaited.giveUp(MINUTE.toNanos(), false);
        assertThat(ends).isEmpty();

        awaited.giveUp(2 * MINUTE.toNanos(), false);
        awaited.onReported(copy(0).copyId(), "radio", RADIO.subscriber(), DeliveryStage.RECEIVED);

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

        awaited.onReported(copy(0).copyId(), "radio", TetraAddress.of(7002), DeliveryStage.FAILED);
        awaited.onReported(copy(0).copyId(), "radio", TetraAddress.of(7003), DeliveryStage.RECEIVED);

        assertThat(ends).containsExactly("0 received");
    }
}
