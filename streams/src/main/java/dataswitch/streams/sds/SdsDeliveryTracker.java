package dataswitch.streams.sds;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryReporter;
import dataswitch.streams.link.DeliveryStage;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Follows one telegram, in however many parts, through its stages, and tells each of them once. */
final class SdsDeliveryTracker {
    static final int NO_STATUS = -1;

    private static final int MAX_GROUP_REPORTS = 4096;
    private static final Set<DeliveryStage> OF_ANY_PART =
            Set.of(DeliveryStage.FAILED, DeliveryStage.STORED, DeliveryStage.UNCONFIRMED);

    private record MemberStage(TetraAddress member, DeliveryStage stage) {}

    private final SdsAttachment attachment;
    private final TetraAddress destination;
    private final Address origin;
    private final String excerpt;
    private final CopyId copyId;
    private final int parts;
    private final Map<DeliveryStage, BitSet> partsByStage = new EnumMap<>(DeliveryStage.class);
    private final Set<MemberStage> told = new HashSet<>();
    private int firstReference = -1;

    SdsDeliveryTracker(SdsAttachment attachment, Departure departure, int parts) {
        this.attachment = attachment;
        this.destination = (TetraAddress) departure.destination();
        this.origin = departure.source();
        this.parts = parts;
        this.copyId = departure.copyId();
        this.excerpt = DeliveryReporter.of(attachment, departure).excerpt();
    }

    SdsAttachment attachment() {
        return attachment;
    }

    TetraAddress destination() {
        return destination;
    }

    Address origin() {
        return origin;
    }

    void numbered(int reference) {
        if (firstReference < 0) firstReference = reference;
    }

    void reach(DeliveryStage stage, int part, int status) {
        BitSet reached = partsByStage.computeIfAbsent(stage, first -> new BitSet());
        reached.set(part);
        if (OF_ANY_PART.contains(stage) || reached.cardinality() == parts) tell(destination, stage, status);
    }

    /** A report from one member of the destination group. */
    void memberReached(TetraAddress member, DeliveryStage stage, int status) {
        if (told.size() < MAX_GROUP_REPORTS) tell(member, stage, status);
    }

    private void tell(TetraAddress radio, DeliveryStage stage, int status) {
        if (!told.add(new MemberStage(radio, stage))) return;
        attachment.report(
                new DeliveryReport(
                        copyId,
                        origin,
                        radio,
                        stage,
                        firstReference < 0 ? "-" : String.valueOf(firstReference),
                        status == NO_STATUS ? "-" : Bytes.of(status).toHex()),
                excerpt);
    }
}
