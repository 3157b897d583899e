package dataswitch.streams.sms;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.streams.link.DeliveryTracker;
import dataswitch.streams.link.LinkObserver;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SmsReceiptsTest {
    @Test
    void theOldestOfOver65536AwaitedReceiptsIsForgotten() {
        List<Object> events = new ArrayList<>();
        LinkObserver observer = (LinkObserver) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {LinkObserver.class},
                (self, method, args) -> events.add(args[0]));
        SmsReceipts receipts = new SmsReceipts(observer, true);
        // Each telegram has two parts, so that one receipt causes no report.
        for (int id = 0; id <= 65_536; id++) receipts.expect("" + id, new DeliveryTracker(null, 2), 0);

        receipts.onExactReceipt("1", new SmsReceipts.Outcome(true, ""));
        assertThat(events).isEmpty();
        receipts.onExactReceipt("0", new SmsReceipts.Outcome(true, ""));
        assertThat(events).containsExactly(LinkObserver.Event.REPORT_UNMATCHED);
    }
}
