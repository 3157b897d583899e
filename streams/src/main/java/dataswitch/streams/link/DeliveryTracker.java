package dataswitch.streams.link;

import dataswitch.protocol.Subscriber;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows one sent telegram through its delivery stages, and reports each stage once. A long telegram is sent in parts.
 * It reaches most stages when all of its parts have, but a single part is enough to fail it.
 *
 * <p>For the link's thread. A link keeps tens of thousands of trackers, so a tracker must stay small.
 */
public final class DeliveryTracker {
    private static final int MAX_REPORTS = 4096;
    private static final Set<DeliveryStage> REACHED_BY_ANY_PART =
            Set.of(DeliveryStage.FAILED, DeliveryStage.STORED, DeliveryStage.UNCONFIRMED);

    private record MemberStage(Subscriber member, DeliveryStage stage) {}

    private final DeliveryReporter reporter;
    private final int parts;
    private final Map<DeliveryStage, BitSet> partsByStage = new EnumMap<>(DeliveryStage.class);
    private final Set<DeliveryStage> reported = EnumSet.noneOf(DeliveryStage.class);
    private @Nullable Set<MemberStage> reportedByMembers;
    private String reference = "";

    public DeliveryTracker(DeliveryReporter reporter, int parts) {
        this.reporter = reporter;
        this.parts = parts;
    }

    public DeliveryReporter reporter() {
        return reporter;
    }

    /** Notes the network's reference for a part. All reports quote the first reference that is not empty. */
    public void onReference(String partReference) {
        if (reference.isEmpty()) reference = partReference;
    }

    public String reference() {
        return reference;
    }

    /** Parts are numbered from 0. {@code status} is the network's code for the stage, and may be empty. */
    public void onPartReached(int part, DeliveryStage stage, String status) {
        BitSet reached = partsByStage.computeIfAbsent(stage, first -> new BitSet());
        reached.set(part);
        if ((reached.cardinality() == parts || REACHED_BY_ANY_PART.contains(stage)) && reported.add(stage)) {
            reporter.report(stage, reference, status);
        }
    }

    /** For a telegram to a group: each member's first report of a stage is passed on under the member's address. */
    public void onMemberReached(Subscriber member, DeliveryStage stage, String status) {
        if (reportedByMembers == null) reportedByMembers = new HashSet<>();
        if (reported.size() + reportedByMembers.size() < MAX_REPORTS
                && reportedByMembers.add(new MemberStage(member, stage))) {
            reporter.forMember(member).report(stage, reference, status);
        }
    }
}
