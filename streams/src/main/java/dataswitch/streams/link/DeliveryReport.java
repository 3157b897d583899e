package dataswitch.streams.link;

import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.CopyId;
import org.jspecify.annotations.Nullable;

/**
 * How far a telegram has come after a link has sent it. The reference and the status are the network's, or a dash.
 *
 * @param copyId null if the report cannot be matched to a telegram
 * @param origin the telegram's sender, if that is known
 */
public record DeliveryReport(
        @Nullable CopyId copyId,
        @Nullable Address origin,
        Subscriber destination,
        DeliveryStage stage,
        String reference,
        String status) {}
