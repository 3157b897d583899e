package dataswitch.streams;

import dataswitch.protocol.DropReason;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An {@link Arrival.Received#accepted} for a link that can also refuse a telegram for good, as SMTP can. */
public final class RoutingAnswer extends CompletableFuture<Boolean> {
    private volatile @Nullable DropReason refusal;

    /** Call this before completing the answer, if every copy of the telegram has broken a routing rule. */
    public void refuse(DropReason reason) {
        refusal = reason;
    }

    /** Returns why the telegram has gone nowhere, or null if it has not been refused. */
    public @Nullable DropReason refusal() {
        return refusal;
    }
}
