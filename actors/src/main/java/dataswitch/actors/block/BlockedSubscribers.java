package dataswitch.actors.block;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Decides which copies the blocks stop. It is immutable: each change of the blocks makes a new one. */
public final class BlockedSubscribers {
    public static final BlockedSubscribers NONE =
            new BlockedSubscribers(List.of(), gatewayId -> null, InstantSource.system());

    /**
     * One block.
     *
     * @param application the application at whose gateways it applies, or null for all
     * @param untilMs when it ends
     */
    public record Rule(Subscriber subscriber, @Nullable String application, long untilMs) {}

    private final Map<Subscriber, List<Rule>> rules;
    private final boolean isEmpty;
    private final IntFunction<@Nullable String> applicationOf;
    private final InstantSource clock;

    /**
     * {@code applicationOf} names a gateway's application. It is asked each time, so that a reload needs no new rules.
     */
    public BlockedSubscribers(
            Collection<Rule> rules, IntFunction<@Nullable String> applicationOf, InstantSource clock) {
        this.rules = rules.stream().collect(groupingBy(Rule::subscriber));
        this.isEmpty = rules.isEmpty();
        this.applicationOf = applicationOf;
        this.clock = clock;
    }

    public boolean isEmpty() {
        return isEmpty;
    }

    public boolean contains(Address address) {
        return contains(address.subscriber(), address.port());
    }

    public boolean contains(Subscriber subscriber, int gatewayId) {
        List<Rule> found = isEmpty ? null : rules.get(subscriber);
        if (found == null) return false;
        for (Rule rule : found) {
            boolean applies = rule.application == null || rule.application.equals(applicationOf.apply(gatewayId));
            if (applies && clock.millis() < rule.untilMs) return true;
        }
        return false;
    }

    public boolean stops(Telegram telegram) {
        return refusalOf(telegram) != null;
    }

    /** Replaces each copy that a block stops by a drop. */
    public void refuse(List<RoutingDecision> decisions) {
        if (isEmpty) return;
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (!(decisions.get(copy) instanceof Telegram telegram)) continue;
            Refusal refusal = refusalOf(telegram);
            if (refusal != null) {
                decisions.set(copy, new RoutingDecision.Drop(DropReason.BLOCKED, refusal, telegram.destination()));
            }
        }
    }

    private @Nullable Refusal refusalOf(Telegram telegram) {
        if (isEmpty || steersRadio(telegram)) return null;
        if (contains(telegram.source()) && !tellsOfEmergency(telegram)) return Refusal.BLOCKED_SENDER;
        return contains(telegram.destination()) ? Refusal.BLOCKED_DESTINATION : null;
    }

    /** That an emergency was raised, acknowledged or closed is the switch's news, and not the radio's. */
    private static boolean tellsOfEmergency(Telegram telegram) {
        return telegram.precedence().kind() == Precedence.Kind.EMERGENCY && TelegramIds.isOwn(telegram.id());
    }

    /**
     * The switch's own LIP orders, polls and acknowledgements pass, since a stolen radio is one that we want to find.
     */
    private static boolean steersRadio(Telegram telegram) {
        Precedence precedence = telegram.precedence();
        return precedence.kind() != Precedence.Kind.ORDINARY
                && telegram.source().equals(telegram.destination())
                && (TelegramIds.isOwn(telegram.id()) || precedence.equals(Precedence.REPORT_ACK));
    }
}
