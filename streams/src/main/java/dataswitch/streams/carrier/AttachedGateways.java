package dataswitch.streams.carrier;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The gateways that are attached to a carrier's link. Any thread may call. */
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

    public boolean isEmpty() {
        return attachments.isEmpty();
    }

    public Stream<GatewayAttachment> on(Service service) {
        return attachments.stream().filter(attachment -> attachment.gateway().service() == service);
    }

    /**
     * Returns the first candidate that has the sender among its subscribers. If there is none, counts the drop and
     * returns null.
     */
    public @Nullable GatewayAttachment choose(Stream<GatewayAttachment> candidates, Subscriber sender) {
        // A gateway that a reload is removing comes last.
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

    /** Counts and logs a message that cannot be decoded. {@code cause} must not quote the message. */
    public void malformed(@Nullable String cause) {
        context.observer().dropped(DropReason.MALFORMED, null);
        context.log().warn(() -> "link " + context.name() + " cannot read a message: " + cause);
    }

    /** Blocks for up to 20 seconds. Returns true if the gateway accepted the telegram in that time. */
    public static boolean await(CompletableFuture<Boolean> accepted) {
        return awaitAnswer(accepted).orElse(false);
    }

    /** As {@link #await}, but empty if the gateway has not answered. The telegram may then still be stored. */
    public static Optional<Boolean> awaitAnswer(CompletableFuture<Boolean> accepted) {
        try {
            return Optional.of(accepted.get(20, SECONDS));
        } catch (ExecutionException e) {
            return Optional.of(false);
        } catch (TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            return accepted.isDone() ? Optional.of(accepted.join()) : Optional.empty();
        }
    }
}
