package dataswitch.streams.carrier;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.streams.Departure;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Fills a carrier's send window from the gateways in round robin, and retries the sends that have backed off. */
public final class CarrierDriver implements LinkDriver {
    /** When this many of a gateway's sends are backing off, the driver takes no more from that gateway. */
    private static final int MAX_BACKING_OFF = 2048;

    private final Context context;
    private final AttachedGateways gateways;
    private final Carrier carrier;
    private final List<CarrierSend> unsettled = new ArrayList<>();
    private @Nullable LinkSettings settings;
    private int roundRobinIndex;

    public CarrierDriver(Context context, Function<AttachedGateways, Carrier> carrier) {
        this.context = context;
        this.gateways = new AttachedGateways(context);
        this.carrier = carrier.apply(gateways);
    }

    @Override
    public GatewayAttachment attach(GatewaySettings gateway) {
        GatewayAttachment attachment = new GatewayAttachment(gateway, context);
        gateways.attachments().add(attachment);
        return attachment;
    }

    @Override
    public List<? extends GatewayAttachment> attachments() {
        return gateways.attachments();
    }

    @Override
    public void connect(LinkSettings newSettings) throws IOException {
        settings = newSettings;
        carrier.connect(newSettings);
    }

    @Override
    public @Nullable String poll() throws IOException {
        return carrier.poll();
    }

    @Override
    public Optional<Instant> certificateExpiry() {
        return carrier.certificateExpiry();
    }

    @Override
    public long send(long longestNs) throws IOException {
        unsettled.removeIf(it -> it.state() == CarrierSend.State.SETTLED
                || (it.state() == CarrierSend.State.BACKING_OFF && it.settleIfUnsendable()));
        int freeSlots = carrier.window()
                - (int) unsettled.stream()
                        .filter(it -> it.state() == CarrierSend.State.WITH_CARRIER)
                        .count();
        Map<GatewayAttachment, List<CarrierSend>> backingOff = unsettled.stream()
                .filter(it -> it.state() == CarrierSend.State.BACKING_OFF)
                .collect(groupingBy(it -> it.reporter().attachment()));
        List<GatewayAttachment> senders = gateways.attachments().stream()
                .filter(attachment -> attachment.gateway().transport().sendsBy(requireNonNull(settings)))
                .toList();
        senders.forEach(attachment -> attachment.setSending(true));
        for (int idle = 0; idle < senders.size() && freeSlots > 0; idle++) {
            roundRobinIndex = (roundRobinIndex + 1) % senders.size();
            GatewayAttachment attachment = senders.get(roundRobinIndex);
            CarrierSend send = next(
                    attachment,
                    backingOff.getOrDefault(attachment, List.of()),
                    Math.max(1, freeSlots / senders.size()));
            if (send == null) continue;
            freeSlots--;
            idle = -1;
            carrier.send(send);
        }
        carrier.flush();
        return Math.min(longestNs, carrier.idleNs());
    }

    /**
     * Returns a due retry before a new telegram. Retries wait for their gateway's turn, or they could fill the window.
     */
    private @Nullable CarrierSend next(GatewayAttachment attachment, List<CarrierSend> backingOff, int freeSlots) {
        for (CarrierSend send : backingOff) {
            if (send.resumeIfDue()) return send;
        }
        Departure departure = backingOff.size() < MAX_BACKING_OFF ? attachment.take(freeSlots) : null;
        if (departure == null) return null;
        try {
            CarrierSend send = new CarrierSend(attachment, departure, context);
            if (send.settleIfUnsendable()) return null;
            unsettled.add(send);
            return send;
        } catch (RuntimeException fault) {
            attachment.dropAfterFault(departure, fault);
            return null;
        }
    }

    @Override
    public void returnAll() {
        gateways.attachments().forEach(attachment -> attachment.setSending(false));
        unsettled.forEach(CarrierSend::returnUnlessInDoubt);
    }

    @Override
    public void disconnect() {
        carrier.disconnect();
        unsettled.forEach(CarrierSend::abandon);
        unsettled.clear();
    }

    @Override
    public void expire(boolean closing) {
        carrier.expire(closing);
    }
}
