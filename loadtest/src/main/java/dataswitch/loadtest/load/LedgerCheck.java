package dataswitch.loadtest.load;

import java.util.ArrayList;
import java.util.List;

/** Compares the load test's counts with the switch's ledger. Other traffic through the switch shows as a difference. */
public record LedgerCheck(LedgerSnapshot change, List<String> differences) {
    static LedgerCheck of(TrialResult ours, LedgerSnapshot change) {
        FlowFigures all = ours.total();
        List<String> differences = new ArrayList<>();
        long unrecognized = ours.strangers() + ours.overflowed();
        long seen = all.delivered() + all.doubled() + all.misdelivered() + all.damaged() + unrecognized;
        long traffic = change.delivered() - change.deliveredOwn();
        // The switch's own telegrams mostly go where nobody listens. Those that do reach us have no stamp.
        if (seen < traffic || seen > traffic + Math.min(change.deliveredOwn(), unrecognized)) {
            differences.add("it delivered " + FigureFormat.count(traffic)
                    + (change.deliveredOwn() > 0 ? " besides its own telegrams" : "") + ", but "
                    + FigureFormat.count(seen) + " reached us");
        }
        return completed(all.sent(), all.refused(), differences, change);
    }

    /**
     * A test of fleets gets the switch's own telegrams too. Orders may still flow, so it gives the deliveries that
     * it had seen just before and just after the ledger was read.
     */
    static LedgerCheck ofFleets(long sent, long refused, long seenBefore, long seen, LedgerSnapshot change) {
        List<String> differences = new ArrayList<>();
        if (change.delivered() < seenBefore || change.delivered() > seen) {
            differences.add("it delivered " + FigureFormat.count(change.delivered()) + ", but "
                    + FigureFormat.count(seen) + " reached us");
        }
        return completed(sent, refused, differences, change);
    }

    private static LedgerCheck completed(long sent, long refused, List<String> ofDeliveries, LedgerSnapshot change) {
        List<String> differences = new ArrayList<>();
        long reached = change.received() + change.kernelDropped();
        // The switch may or may not have counted a telegram that it refused.
        if (reached > sent || reached < sent - refused) {
            differences.add("we sent " + FigureFormat.count(sent) + ", but " + FigureFormat.count(reached)
                    + " reached the switch");
        }
        differences.addAll(ofDeliveries);
        long imbalance =
                change.received() + change.copied() - change.delivered() - change.allDropped() - change.waiting();
        if (imbalance != 0) differences.add("it is out of balance by " + FigureFormat.count(imbalance));
        return new LedgerCheck(change, differences);
    }
}
