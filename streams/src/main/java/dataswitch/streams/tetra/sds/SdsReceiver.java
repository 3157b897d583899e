package dataswitch.streams.tetra.sds;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Texts;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.IdentityTail;
import dataswitch.protocol.tetra.Part;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReceivedText;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.TextPayload;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.Reassembly;
import dataswitch.streams.link.SharedLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes each incoming message of a TETRA link to its gateway. It filters duplicates, joins long messages, and queues
 * the delivery reports that the sender asked for.
 */
final class SdsReceiver implements TetraConnection.Listener {
    /** The longest text, plus room for the headers of the enclosed message. */
    private static final int MAX_CONCATENATED_BYTES = TextFormat.MAX_LONG_BYTES + 16;

    /** A stored part of a text is its coding, followed by its text. */
    private static final Reassembly.Format<TextPayload> TEXT_PARTS = new Reassembly.Format<>(
            part -> part.text().size(),
            part -> Bytes.of(part.coding()).concat(part.text()),
            stored -> new TextPayload(stored.at(0), null, null, stored.drop(1)));

    private static final Reassembly.Format<Bytes> SLICES =
            new Reassembly.Format<>(Bytes::size, slice -> slice, stored -> stored);

    private final TetraLinkState link;
    private final LinkDriver.Context context;
    private final SdsSender sender;
    private final PendingSdsReports pendingReports;
    private final RateLimitedLog log;
    private final Reassembly<TextPayload> texts;
    private final Reassembly<Bytes> concatenated;

    /**
     * A message on its way to a gateway. If {@code getsReports}, the sender gets the reports that it asked for when
     * {@code accepted} completes with true.
     */
    private record Inbound(
            TetraAddress from, SdsMessage.Data outer, boolean getsReports, CompletableFuture<Boolean> accepted) {}

    SdsReceiver(TetraLinkState link, SdsSender sender, PendingSdsReports pendingReports, LinkDriver.Context context) {
        this.context = context;
        this.pendingReports = pendingReports;
        this.link = link;
        this.sender = sender;
        this.log = new RateLimitedLog(SharedLink.class, link::nowNs);
        Supplier<Duration> keepTime = () -> link.common().reassemblyTime();
        this.texts = new Reassembly<>(
                TextFormat.MAX_LONG_BYTES, TEXT_PARTS, context.parts(), keepTime, this::dropLongMessage);
        this.concatenated =
                new Reassembly<>(MAX_CONCATENATED_BYTES, SLICES, context.parts(), keepTime, this::dropLongMessage);
    }

    @Override
    public void onOwnAddress(TetraAddress own) {
        link.setOwnAddress(own);
    }

    /** A network may tell of all its radios, but a link speaks only for the subscribers of its own gateways. */
    @Override
    public void onServingCell(TetraAddress rawRadio, Optional<String> cell) {
        TetraAddress radio = link.relativeToOwnNetwork(rawRadio);
        boolean isSubscriber = link.gateways().all().stream()
                .anyMatch(it -> it.gateway().subscribers().contains(radio));
        if (!isSubscriber || link.observer().servedBy(radio, cell)) return;
        link.observer().count(LinkObserver.Event.CELL_REFUSED);
        log.warn(() -> "link " + link.name() + " says that cell \"" + Texts.printable(Bytes.utf8(cell.orElse("")))
                + "\" serves " + radio + ", but cells has no such cell, or too many radios have a serving cell");
    }

    @Override
    public void onMessage(
            TetraAddress rawFrom, @Nullable TetraAddress to, SdsMessage message, @Nullable DirectModePath path) {
        TetraAddress from = link.relativeToOwnNetwork(rawFrom);
        try {
            link.observer().crossedUplink(from, message);
            link.paths().ifPresent(paths -> {
                // The position goes first, because the path that came with it holds for the new position.
                ReportedPosition.in(message, link.resources().now()).forEach(it -> paths.onPosition(from, it));
                if (path != null) paths.learn(from, path);
            });
            if (message instanceof SdsMessage.Confirmation report) {
                sender.onReport(from, report);
            } else if (message instanceof SdsMessage.Malformed) {
                link.observer().dropped(DropReason.MALFORMED, from);
            } else if (link.resources().isOwn(from)) {
                link.observer().dropped(DropReason.LOOP, from);
            } else if (message instanceof SdsMessage.Fixed fixed) {
                onFixed(from, fixed);
            } else if (message instanceof SdsMessage.Data data) {
                onData(from, to == null ? null : link.relativeToOwnNetwork(to), data);
            }
        } catch (RuntimeException e) {
            link.observer().dropped(DropReason.INTERNAL_ERROR, from);
            context.onFailure("failed on a message from " + from, e);
        }
    }

    private void onFixed(TetraAddress from, SdsMessage.Fixed message) {
        SdsAttachment attachment = choose(link.gateways().owning(message.type(), 0), from, Words.of(message.type()));
        if (attachment == null) return;
        attachment.arrive(
                from,
                attachment.sds().format() instanceof StatusFormat statuses
                        ? Bytes.utf8(statuses.words(message.data().number(0, 2)))
                        : message.data(),
                new CompletableFuture<>());
    }

    private void onData(TetraAddress from, @Nullable TetraAddress to, SdsMessage.Data message) {
        int pi = message.pi();
        List<SdsAttachment> owners = new ArrayList<>(link.gateways().owning(SdsType.TYPE_4, pi));
        owners.addAll(link.gateways().acceptingLongTexts(pi));
        boolean isSlice = owners.isEmpty() && (pi == Pi.CONCATENATED || pi == Pi.SIMPLE_CONCATENATED);
        SdsAttachment attachment = choose(isSlice ? link.gateways().all() : owners, from, "PI " + pi);
        if (attachment == null) return;
        boolean toGroup = to != null && (attachment.sds().isGroup(to) || link.isForeignAddress(to));
        Inbound inbound = new Inbound(from, message, !toGroup, new CompletableFuture<>());
        if (message instanceof SdsMessage.Transfer transfer) {
            String destinationKey = attachment.gateway().id() + (toGroup ? " " + to : "");
            CompletableFuture<Boolean> first = link.resources()
                    .duplicates()
                    .firstAcceptance(
                            from,
                            destinationKey,
                            transfer,
                            inbound.accepted,
                            attachment.sds().duplicateTime(),
                            link.nowNs());
            // A duplicate gets its reports too: the sender repeated the message because the first report was lost.
            if (inbound.getsReports) {
                reportWhenAccepted(first, attachment.gateway().id(), from, transfer);
            }
            if (first != inbound.accepted) {
                drop(attachment, DropReason.DUPLICATE, from);
                return;
            }
        }
        boolean handedOver = isSlice
                ? onSlice(gatewayForSlices(attachment, from), inbound)
                : deliver(attachment, inbound, message, 1);
        if (!handedOver) inbound.accepted.complete(true);
    }

    /** Only the whole message shows its gateway, so its slices are stored if any gateway of the sender needs that. */
    private GatewaySettings gatewayForSlices(SdsAttachment first, TetraAddress from) {
        return link.gateways().all().stream()
                .map(SdsAttachment::gateway)
                .filter(gateway ->
                        gateway.subscribers().contains(from) && context.parts().keeps(gateway))
                .findFirst()
                .orElse(first.gateway());
    }

    private void reportWhenAccepted(
            CompletionStage<Boolean> acceptance, int gatewayId, TetraAddress to, SdsMessage.Transfer transfer) {
        acceptance
                .thenAccept(accepted -> {
                    if (accepted) pendingReports.addRequestedReports(gatewayId, to, transfer);
                })
                .exceptionally(fault -> {
                    context.onFailure("failed to queue a report for " + to, fault);
                    return null;
                });
    }

    private @Nullable SdsAttachment choose(List<SdsAttachment> owners, TetraAddress from, String kind) {
        for (SdsAttachment attachment : owners) {
            if (attachment.gateway().subscribers().contains(from)) return attachment;
        }
        if (owners.isEmpty()) {
            log.warn(() -> "link " + link.name() + " has no gateway for " + kind + ", which " + from + " sent");
        }
        link.observer().droppedByAll(owners, from);
        return null;
    }

    /**
     * Like {@link #deliver} and {@link #onText}, returns true if a telegram was passed to a gateway. That gateway then
     * completes {@code inbound.accepted}.
     */
    private boolean onSlice(GatewaySettings gateway, Inbound inbound) {
        TetraAddress from = inbound.from;
        Part.Slice slice = Part.ofConcatenatedSds(inbound.outer.payload());
        if (slice != null) {
            Part part = slice.part();
            Reassembly.Key key = new Reassembly.Key(from, null, inbound.outer.pi(), part.reference(), part.total());
            List<Bytes> slices = concatenated.add(
                    key, new Reassembly.Part<>(part.number(), slice.bytes(), gateway, inbound.accepted), link.nowNs());
            if (slices.isEmpty()) return false;
            if (SdsCodec.decode(SdsType.TYPE_4, slices.stream().reduce(Bytes.EMPTY, Bytes::concat))
                    instanceof SdsMessage.Data whole) {
                SdsAttachment attachment =
                        choose(link.gateways().owning(SdsType.TYPE_4, whole.pi()), from, "PI " + whole.pi());
                return attachment != null && deliver(attachment, inbound, whole, slices.size());
            }
        }
        link.observer().dropped(DropReason.MALFORMED, from);
        return false;
    }

    private boolean deliver(SdsAttachment attachment, Inbound inbound, SdsMessage.Data message, int slices) {
        SdsSettings sds = attachment.sds();
        if (sds.format() instanceof TextFormat format) {
            return onText(
                    attachment,
                    inbound,
                    TextPayload.decodeAnyPart(message, format.alwaysHeader() || message.pi() != sds.pi()),
                    slices);
        }
        if (sds.isCallOut() && sds.reports().hasReportsTo()) {
            String reference =
                    message instanceof SdsMessage.Transfer transfer ? String.valueOf(transfer.reference()) : "-";
            attachment.report(
                    new DeliveryReport(
                            null,
                            sender.lastOrigin(attachment, inbound.from),
                            inbound.from,
                            DeliveryStage.ANSWERED,
                            reference,
                            "-"),
                    message.payload().toHex());
            return false;
        }
        attachment.arrive(inbound.from, message.payload(), slices, Set.of(), inbound.accepted);
        return true;
    }

    private boolean onText(SdsAttachment attachment, Inbound inbound, @Nullable TextPayload decoded, int slices) {
        ReceivedText text = null;
        int messages = slices;
        if (decoded != null) {
            TextPayload payload = IdentityTail.strip(decoded, inbound.from);
            Part part = payload.part();
            // A part with an impossible number can never be joined, so it is passed on by itself.
            List<TextPayload> parts = part == null || !part.isValid()
                    ? List.of(payload)
                    : texts.add(
                            new Reassembly.Key(
                                    inbound.from, attachment, inbound.outer.pi(), part.reference(), part.total()),
                            new Reassembly.Part<>(part.number(), payload, attachment.gateway(), inbound.accepted),
                            link.nowNs());
            if (parts.isEmpty()) return false;
            messages *= parts.size();
            text = ReceivedText.of(parts, link.common().packing());
        }
        if (text != null) {
            attachment.arrive(inbound.from, Bytes.utf8(text.text()), messages, text.repairs(), inbound.accepted);
            return true;
        }
        drop(attachment, DropReason.MALFORMED, inbound.from);
        inbound.accepted.complete(false);
        if (inbound.getsReports
                && inbound.outer instanceof SdsMessage.Transfer transfer
                && transfer.reports() != ReportRequest.NONE) {
            pendingReports.add(
                    attachment.gateway().id(),
                    inbound.from,
                    new SdsMessage.Report(
                            transfer.pi(), false, DeliveryStatus.CODING_NOT_SUPPORTED, transfer.reference()));
        }
        return false;
    }

    /** Drops the partial long messages that started at or before {@code timeNs}. */
    void dropStartedBy(long timeNs, DropReason reason) {
        texts.dropStartedBy(timeNs, reason);
        concatenated.dropStartedBy(timeNs, reason);
    }

    private void dropLongMessage(Reassembly.Key key, DropReason reason) {
        GatewayAttachment attachment = key.gateway();
        if (attachment == null) link.observer().dropped(reason, key.sender());
        else drop(attachment, reason, key.sender());
    }

    private void drop(GatewayAttachment attachment, DropReason reason, Subscriber from) {
        link.observer().dropped(attachment.gateway().id(), reason, from);
    }
}
