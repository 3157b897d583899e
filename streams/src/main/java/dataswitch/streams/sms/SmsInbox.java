package dataswitch.streams.sms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.sms.SmsSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.UserHeader;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.GatewayAttachment;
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
    /** A stored part is the name of its alphabet, a space and its units. Its header has served its purpose. */
    private static final Reassembly.Format<Segment> SEGMENTS = new Reassembly.Format<>(
            segment -> segment.units().size(),
            segment -> Bytes.utf8(segment.alphabet().name() + " ").concat(segment.units()),
            stored -> {
                String alphabet = stored.text(ISO_8859_1).split(" ", 2)[0];
                return new Segment(Alphabet.valueOf(alphabet), UserHeader.NONE, stored.drop(alphabet.length() + 1));
            });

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
                SEGMENTS,
                gateways.context().parts(),
                reassemblyTime,
                (key, reason) -> gateways.drop(requireNonNull(key.gateway()), reason, key.sender()));
    }

    /**
     * Completes with true if the carrier may forget the message, because it was accepted or dropped for good.
     * {@code called} is null for a modem, which has only its own number.
     */
    public CompletableFuture<Boolean> onMessage(@Nullable Msisdn from, @Nullable Msisdn called, Segment content) {
        CompletableFuture<Boolean> accepted = new CompletableFuture<>();
        if (from == null) gateways.malformed("its sender is empty or too long");
        if (from == null || !deliver(from, called, content, accepted)) accepted.complete(true);
        return accepted;
    }

    private boolean deliver(
            Msisdn from, @Nullable Msisdn called, Segment content, CompletableFuture<Boolean> accepted) {
        GatewayAttachment attachment =
                gateways.choose(candidates(called, content.header().ports()), from);
        if (attachment == null) return false;
        if (gateways.on(Service.SMS).anyMatch(own -> sms(own).number().equals(Optional.of(from)))) {
            gateways.drop(attachment, DropReason.LOOP, from);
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
        Bytes telegram = join(parts);
        if (telegram == null) {
            gateways.drop(attachment, DropReason.MALFORMED, from);
        } else {
            attachment.arrive(from, telegram, parts.size(), Set.of(), accepted);
        }
        return telegram != null;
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

    /** Parts in the same alphabet are joined before they are decoded, because senders may split a character. */
    private static @Nullable Bytes join(List<Segment> parts) {
        Bytes telegram = Bytes.EMPTY;
        Bytes run = Bytes.EMPTY;
        for (int i = 0; i < parts.size(); i++) {
            Alphabet alphabet = parts.get(i).alphabet();
            run = run.concat(parts.get(i).units());
            if (i + 1 < parts.size() && parts.get(i + 1).alphabet() == alphabet) continue;
            Bytes read = alphabet.telegram(run);
            if (read == null) return null;
            telegram = telegram.concat(read);
            run = Bytes.EMPTY;
        }
        return telegram;
    }

    private static SmsSettings sms(GatewayAttachment attachment) {
        return (SmsSettings) attachment.gateway().transport();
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
