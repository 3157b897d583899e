package dataswitch.streams.carrier;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The gateways on a carrier's link, as the carrier sees them. Any thread may use them. */
public final class AttachedGateways {
    private final LinkDriver.Context context;
    private final List<GatewayAttachment> attachments = new CopyOnWriteArrayList<>();

    AttachedGateways(LinkDriver.Context context) {
        this.context = context;
    }

    public LinkDriver.Context context() {
        return context;
    }

    List<GatewayAttachment> attachments() {
        return attachments;
    }

    public Stream<GatewayAttachment> on(Service service) {
        return attachments.stream().filter(attachment -> attachment.gateway().service() == service);
    }

    /** The first of these that has the sender among its subscribers. If there is none, the drop is counted. */
    public @Nullable GatewayAttachment choose(Stream<GatewayAttachment> candidates, Subscriber sender) {
        // One that a reload is removing comes last.
        List<GatewayAttachment> owners = candidates
                .sorted(Comparator.comparing(attachment -> !attachment.isListening()))
                .toList();
        for (GatewayAttachment attachment : owners) {
            if (attachment.gateway().subscribers().contains(sender)) return attachment;
        }
        context.observer().droppedByAll(owners, sender);
        return null;
    }

    public void drop(GatewayAttachment attachment, DropReason reason, Subscriber sender) {
        context.observer().dropped(attachment.gateway().id(), reason, sender);
    }

    /** For what cannot be read. The cause must not quote it. */
    public void malformed(@Nullable String cause) {
        context.observer().dropped(DropReason.MALFORMED, null);
        context.log().warn(() -> "link " + context.name() + " cannot read a message: " + cause);
    }

    /** For a thread that may block: whether the gateway took the telegram in time. */
    public static boolean await(CompletableFuture<Boolean> accepted) {
        try {
            return accepted.get(20, SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            return false;
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            return accepted.getNow(false);
        }
    }
}
