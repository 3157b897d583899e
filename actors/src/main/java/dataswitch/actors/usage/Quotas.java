package dataswitch.actors.usage;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.UsageSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Words;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refuses what an application sends beyond its monthly quota on a gateway. A copy counts from the moment it is routed,
 * so that a burst cannot pass while it waits, and stops counting if it is dropped.
 */
public final class Quotas {
    private static final Logger LOG = LoggerFactory.getLogger(Quotas.class);

    /** How near its limit a quota is. */
    public enum Level {
        OK,
        WARNING,
        EXHAUSTED
    }

    /** A quota's use in the present month. */
    public record Use(UsageSettings.Quota quota, long used, Level level) {}

    /** What one node has counted in a month, for nodes that share no database. */
    public record Share(String month, Account account, Amounts amounts) {}

    private static final class Tracked {
        final UsageSettings.Quota quota;
        final Meter meter;

        /** Added to the meter's total, this gives the month's total in this node's database. */
        Amounts offset = Amounts.ZERO;

        Amounts elsewhere = Amounts.ZERO;

        Tracked(UsageSettings.Quota quota, Meter meter) {
            this.quota = quota;
            this.meter = meter;
        }

        /** The parts of a copy are known only when it is sent. Until then it counts as one. */
        synchronized long used() {
            Amounts all = meter.total().plus(offset).plus(elsewhere);
            long waiting = Math.max(0, all.admitted() - all.dropped() - all.telegrams());
            return waiting + (quota.unit() == UsageSettings.Unit.PARTS ? all.parts() : all.telegrams());
        }

        synchronized boolean tryAdmit(boolean isEmergency) {
            if (used() >= quota.limit() && !(isEmergency && quota.exemptsEmergencies())) return false;
            meter.admit();
            return true;
        }

        Use use() {
            long used = used();
            Level level = used >= quota.limit()
                    ? Level.EXHAUSTED
                    : (double) used >= quota.warnAt() * (double) quota.limit() ? Level.WARNING : Level.OK;
            return new Use(quota, used, level);
        }
    }

    private final Meters meters;
    private final KnownGateways gateways;
    private final Map<String, List<Share>> sharesByNode = new ConcurrentHashMap<>();
    private final Map<Account, Level> warned = new HashMap<>();
    private volatile Map<Account, Tracked> byAccount = Map.of();
    private volatile String month = "";

    Quotas(Meters meters, KnownGateways gateways) {
        this.meters = meters;
        this.gateways = gateways;
    }

    /** {@code offsetOf} gives what must be added to a meter's total to make it the month's. */
    synchronized void update(List<UsageSettings.Quota> quotas, YearMonth now, Function<Meter, Amounts> offsetOf) {
        if (!now.toString().equals(month)) warned.clear();
        month = now.toString();
        Map<Account, Amounts> elsewhere = new HashMap<>();
        sharesByNode.values().stream()
                .flatMap(List::stream)
                .filter(share -> share.month.equals(month))
                .forEach(share -> elsewhere.merge(share.account, share.amounts, Amounts::plus));
        Map<Account, Tracked> updated = new HashMap<>();
        for (UsageSettings.Quota quota : quotas) {
            Account account = Account.sentBy(quota.application(), quota.gatewayId());
            Tracked known = byAccount.get(account);
            Tracked tracked =
                    known != null && known.quota.equals(quota) ? known : new Tracked(quota, meters.of(account));
            Amounts offset = offsetOf.apply(tracked.meter);
            synchronized (tracked) {
                tracked.offset = offset;
                tracked.elsewhere = elsewhere.getOrDefault(account, Amounts.ZERO);
            }
            updated.put(account, tracked);
            warnIfHigher(account, tracked.use());
        }
        byAccount = updated;
    }

    private void warnIfHigher(Account account, Use use) {
        if (use.level.compareTo(requireNonNullElse(warned.put(account, use.level), Level.OK)) <= 0) return;
        LOG.warn(
                "application {} has used {} of its {} {} on gateway {} this month{}",
                account.application(),
                use.used,
                use.quota.limit(),
                Words.of(use.quota.unit()),
                account.gatewayId(),
                use.level == Level.EXHAUSTED ? ", so more are dropped as over-quota" : "");
    }

    /** Counts each copy as admitted, or replaces it by a drop. */
    public void admit(GatewaySettings from, List<RoutingDecision> decisions) {
        Map<Account, Tracked> quotas = byAccount;
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (!(decisions.get(copy) instanceof Telegram telegram)) continue;
            Meter meter = meters.outgoing(telegram);
            Tracked tracked = quotas.isEmpty() ? null : quotas.get(meter.account());
            if (tracked == null) {
                meter.admit();
            } else if (!tracked.tryAdmit(isEmergency(from, telegram))) {
                decisions.set(copy, new RoutingDecision.Drop(DropReason.OVER_QUOTA, null, telegram.destination()));
            }
        }
    }

    private boolean isEmergency(GatewaySettings from, Telegram telegram) {
        return telegram.precedence().kind() == Precedence.Kind.EMERGENCY
                || isUrgent(from)
                || isUrgent(gateways.get(telegram.gatewayId()));
    }

    private static boolean isUrgent(@Nullable GatewaySettings gateway) {
        return gateway != null && gateway.transport() instanceof SdsSettings sds && sds.urgent();
    }

    boolean isEmpty() {
        return byAccount.isEmpty();
    }

    public List<Use> uses() {
        return byAccount.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Account.IN_ORDER))
                .map(entry -> entry.getValue().use())
                .toList();
    }

    public List<Share> ownShares() {
        List<Share> shares = new ArrayList<>();
        byAccount.forEach((account, tracked) -> {
            synchronized (tracked) {
                shares.add(new Share(month, account, tracked.meter.total().plus(tracked.offset)));
            }
        });
        return shares;
    }

    /** A node's last shares go on counting while the node is away. */
    public void onShares(String node, List<Share> shares) {
        sharesByNode.put(node, shares);
    }
}
