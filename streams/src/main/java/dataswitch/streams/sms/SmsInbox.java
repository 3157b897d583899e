package dataswitch.streams.sms;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.sms.SmsSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Service;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.protocol.sms.SmsText;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.RoutingAnswer;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.LruMap;
import dataswitch.streams.link.Reassembly;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes each incoming SMS of a link to its gateway, and joins long messages. For the link's thread. */
public final class SmsInbox {
    /** Stands for a sender that is withheld, or too long to be an address. */
    public static final Msisdn UNKNOWN_SENDER = new Msisdn("unknown");

    /** A long message of which all parts have come. */
    private record CompletedMessage(List<Segment> parts, CompletableFuture<Boolean> accepted, long atNs) {}

    private final AttachedGateways gateways;
    private final Supplier<Duration> reassemblyTime;
    private final LruMap<Reassembly.Key, CompletedMessage> recentlyCompleted = new LruMap<>(1024);
    private final Reassembly<Segment> longMessages;

    public SmsInbox(AttachedGateways gateways, Supplier<Duration> reassemblyTime) {
        this.gateways = gateways;
        this.reassemblyTime = reassemblyTime;
        this.longMessages = new Reassembly<>(
                32 << 10,
                StoredSegments.FORMAT,
                gateways.context().parts(),
                reassemblyTime,
                (key, reason) -> gateways.drop(requireNonNull(key.gateway()), reason, key.sender()));
    }

    /**
     * Completes with true if the carrier may forget the message, because it was accepted or dropped for good.
     * {@code called} is null for a modem, which has only its own number. A message of type 0 is only counted (3GPP TS
     * 23.040, 9.2.3.9).
     */
    public RoutingAnswer onMessage(@Nullable Msisdn from, @Nullable Msisdn called, int protocolId, Segment content) {
        RoutingAnswer accepted = new RoutingAnswer();
        if (protocolId == SmsPdu.Deliver.TYPE_0) {
            gateways.context().observer().count(LinkObserver.Event.SILENT_SMS);
            accepted.complete(true);
            return accepted;
        }
        boolean isPassedOn = from == null
                ? deliver(UNKNOWN_SENDER, called, content.withRepairs(Set.of(Repair.REPAIRED_ADDRESS)), accepted)
                : deliver(from, called, content, accepted);
        if (!isPassedOn) accepted.complete(true);
        return accepted;
    }

    private boolean deliver(Msisdn from, @Nullable Msisdn called, Segment content, RoutingAnswer accepted) {
        Optional<UserHeader.Ports> ports = content.header().ports();
        GatewayAttachment attachment = gateways.choose(candidates(called, ports), from);
        if (attachment == null) {
            accepted.refuse(
                    candidates(called, ports).findAny().isEmpty()
                            ? DropReason.UNKNOWN_PORT
                            : DropReason.UNKNOWN_SOURCE);
            return false;
        }
        if (ownNumbers().contains(from)) {
            gateways.drop(attachment, DropReason.LOOP, from);
            accepted.refuse(DropReason.LOOP);
            return false;
        }
        UserHeader.Part part = content.header().part().orElse(null);
        // A gateway that is stopping refuses even a single part, so that the carrier keeps the part.
        List<Segment> parts = part == null || !attachment.isListening()
                ? List.of(content)
                : collect(
                        new Reassembly.Key(from, attachment, 0, part.reference(), part.total()),
                        part.number(),
                        content,
                        accepted);
        if (parts.isEmpty()) return false;
        SmsText text = SmsText.of(parts);
        attachment.arrive(from, text.telegram(), parts.size(), text.repairs(), accepted);
        return true;
    }

    /**
     * A carrier repeats a part if it missed our response, or if we refused the part. Such a repeat must not start a new
     * long message.
     */
    private List<Segment> collect(
            Reassembly.Key key, int number, Segment content, CompletableFuture<Boolean> accepted) {
        long nowNs = gateways.context().nowNs();
        CompletedMessage earlier = recentlyCompleted.get(key);
        boolean repeat = earlier != null
                && !longMessages.isOpen(key)
                && earlier.parts.get(number - 1).units().equals(content.units());
        boolean notAccepted = earlier != null && repeat && !earlier.accepted.getNow(true);
        if (repeat && !notAccepted && number > 1) {
            gateways.drop(requireNonNull(key.gateway()), DropReason.DUPLICATE, key.sender());
            return List.of();
        }
        GatewaySettings gateway = requireNonNull(key.gateway()).gateway();
        if (notAccepted) longMessages.removeWhenAccepted(key, gateway, accepted);
        List<Segment> parts = earlier != null && notAccepted
                ? earlier.parts
                : longMessages.add(key, new Reassembly.Part<>(number, content, gateway, accepted), nowNs);
        if (!parts.isEmpty()) recentlyCompleted.put(key, new CompletedMessage(parts, accepted, nowNs));
        return parts;
    }

    /**
     * Returns the gateways that could take the message: first those that name its application port, then those that
     * name the called number, then the others.
     */
    private Stream<GatewayAttachment> candidates(@Nullable Msisdn called, Optional<UserHeader.Ports> ports) {
        OptionalInt port =
                ports.stream().mapToInt(UserHeader.Ports::destination).findAny();
        return gateways.on(Service.SMS)
                .filter(it -> sms(it).applicationPort().isEmpty()
                        || sms(it).applicationPort().equals(port))
                .filter(it -> called == null
                        || sms(it).number()
                                .filter(own -> own.isNumber() && !own.equals(called))
                                .isEmpty())
                .sorted(Comparator.comparing((GatewayAttachment it) ->
                                sms(it).applicationPort().isEmpty())
                        .thenComparing(
                                it -> sms(it).number().filter(Msisdn::isNumber).isEmpty()));
    }

    private static SmsSettings sms(GatewayAttachment attachment) {
        return (SmsSettings) attachment.gateway().transport();
    }

    public List<Msisdn> ownNumbers() {
        return gateways.on(Service.SMS).flatMap(it -> sms(it).number().stream()).toList();
    }

    public void expire(boolean closing) {
        Duration timeout = reassemblyTime.get();
        recentlyCompleted
                .values()
                .removeIf(completed -> gateways.context().nowNs() - completed.atNs > timeout.toNanos());
        longMessages.dropStartedBy(
                gateways.context().nowNs() - (closing ? 0 : timeout.toNanos()),
                closing ? DropReason.SHUTDOWN : DropReason.INCOMPLETE);
    }
}
