package dataswitch.loadtest.replay;

import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Selects the traffic that arrived at the switch on a port that has a target. It counts all other traffic as skipped.
 */
public final class TrafficSelector implements TelegramReader.Filter {
    private final ReplayPlan plan;
    private final Set<IpAddress> switchAddresses;
    private final SkipCounter skips;

    /** If {@code switchAddresses} is empty, every receiver is treated as the switch. */
    public TrafficSelector(ReplayPlan plan, Set<IpAddress> switchAddresses, SkipCounter skips) {
        this.plan = plan;
        this.switchAddresses = switchAddresses;
        this.skips = skips;
    }

    @Override
    public boolean wants(Service service, Endpoint receiver) {
        if (targetOf(new RecordedPort(service, receiver.port())) == null) return false;
        return isArrival(receiver, switchAddresses, skips);
    }

    /** Whether a captured packet was sent to the switch. It counts any other as skipped. */
    public static boolean isArrival(Endpoint receiver, Set<IpAddress> switchAddresses, SkipCounter skips) {
        if (switchAddresses.isEmpty() || switchAddresses.contains(receiver.host())) return true;
        skips.add("sent to another host than the switch, as its deliveries are");
        return false;
    }

    @Nullable
    Target targetOf(RecordedPort recordedPort) {
        Target target = plan.targetOf(recordedPort);
        if (target == null) {
            skips.add("sent to " + recordedPort + ", which has no target", "sent to further ports without a target");
        }
        return target;
    }

    SkipCounter skips() {
        return skips;
    }
}
